# shellcheck shell=bash
# Shared by the scripts that build and run: they source it. It moves to the project's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

build_packages=(g++ cmake ninja-build libeigen3-dev libboost-dev libcli11-dev libmuparser-dev libtomlplusplus-dev)
python_packages=(python3-dev python3-numpy python3-pip python3-pybind11 python3-setuptools python3-venv python3-wheel)
jobs=$(getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)

# Installs those of these Debian packages that are missing. Elsewhere it can only name them, and hope they are there.
# Returns 1 if some are missing and could not be installed.
install_packages() {
  if ! command -v dpkg-query >/dev/null || ! command -v apt-get >/dev/null; then
    echo "This is not Debian or Ubuntu. If the next step fails, install your system's equivalents of: $*" >&2
    return 0
  fi
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  echo "Installing ${missing[*]}" >&2
  ((EUID == 0)) || as_root=(sudo)
  "${as_root[@]}" apt-get update -qq >&2 || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" \
    >/dev/null && return 0
  echo "Could not install them. Please run: sudo apt-get install ${missing[*]}" >&2
  return 1
}

# configure FOLDER [CMAKE OPTIONS]
# These scripts build for this machine, so a new folder gets only the vector code that will run.
configure() {
  local folder=$1 first=()
  shift
  if [[ ! -f $folder/CMakeCache.txt ]]; then
    first=(-DKINMIX_ALL_VECTOR_CODE=OFF)
    if command -v ninja >/dev/null; then first+=(-G Ninja); fi
  fi
  cmake -S . -B "$folder" ${first[@]+"${first[@]}"} --log-level=WARNING "$@" >/dev/null
}

# The sanitizers of Clang 14 fail to start where addresses are randomised widely.
without_random_addresses() {
  if setarch -R true 2>/dev/null; then setarch -R "$@"; else "$@"; fi
}
