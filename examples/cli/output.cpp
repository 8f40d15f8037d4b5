#include "output.hpp"

#include <sys/file.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <filesystem>
#include <iostream>
#include <limits>
#include <system_error>
#include <utility>

#include "options.hpp"

namespace cli {
namespace {

namespace fs = std::filesystem;

// The temporary files to remove on a signal: the results and the saved options.
std::array<std::atomic<const char*>, 2> unfinished{};

extern "C" void remove_unfinished(int signal) {
  for (const auto& path : unfinished) {
    if (const char* name = path.load()) unlink(name);
  }
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void swap_unfinished(const char* from, const char* to) {
  for (auto& path : unfinished) {
    const char* expected = from;
    if (path.compare_exchange_strong(expected, to)) return;
  }
}

std::string last_error() { return std::generic_category().message(errno); }

// The path, and then each place that its symbolic links lead to.
std::vector<fs::path> link_chain(const std::string& path) {
  constexpr std::size_t most_links = 40;  // As for open.
  std::vector<fs::path> chain{path};
  for (std::error_code error; chain.size() <= most_links;) {
    const fs::path target = fs::read_symlink(chain.back(), error);
    if (error) break;
    chain.push_back(chain.back().parent_path() / target);
  }
  return chain;
}

}  // namespace

std::optional<int> descriptor_named(const std::string& path) {
  if (path.empty() || path == "-") return STDOUT_FILENO;
  for (const fs::path& step : link_chain(path)) {
    if (step == "/dev/stdout" || step == "/dev/stderr") return step == "/dev/stdout" ? STDOUT_FILENO : STDERR_FILENO;
    std::error_code ignored;
    const long long number = parse_integer(step.filename().string());
    if (number >= 0 && number <= std::numeric_limits<int>::max() &&
        fs::equivalent(step.parent_path(), "/dev/fd", ignored))
      return static_cast<int>(number);
  }
  return std::nullopt;
}

std::string link_target(const std::string& path) { return link_chain(path).back().string(); }

Output::Output(const std::string& option, const std::string& path, Mode mode)
    : name_(path.empty() || path == "-" ? "standard output" : path) {
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file sizes is then an error like a full disk.
  std::error_code error;
  const auto status = fs::status(path, error);
  const bool regular = fs::is_regular_file(status) || status.type() == fs::file_type::not_found;
  if (const auto descriptor = descriptor_named(path)) {
    if (const int copy = dup(*descriptor); copy >= 0) file_.reset(fdopen(copy, "wb"));
  } else if (mode == Mode::append || !regular) {
    file_.reset(std::fopen(path.c_str(), "ab"));
    own_file_ = regular;
  } else if (!fs::exists(status) || access(path.c_str(), W_OK) == 0) {
    path_ = link_target(path);
    open_temporary();
    if (file_ && fs::exists(status)) fs::permissions(temporary_, status.permissions(), error);
  }
  if (!file_) throw OptionError("--" + option + " " + path + ": cannot write there: " + last_error());
  if (own_file_) lock(option);
}

void Output::lock(const std::string& option) {
  if (flock(fileno(file_.get()), LOCK_EX | LOCK_NB) == 0) return;
  if (errno == EWOULDBLOCK) throw OptionError("--" + option + " " + name_ + ": another scan is writing to it");
  std::cerr << "kinmix: warning: " << name_ << " cannot be locked against a second scan: " << last_error() << '\n';
}

void Output::open_temporary() {
  // A killed process with the same id may have left a file behind.
  for (int count = 0; !file_ && (count == 0 || errno == EEXIST); ++count) {
    temporary_ = path_ + ".unfinished-" + std::to_string(getpid()) + (count > 0 ? "-" + std::to_string(count) : "");
    file_.reset(std::fopen(temporary_.c_str(), "wbx"));
  }
  if (!file_) return;
  swap_unfinished(nullptr, temporary_.c_str());
  for (const int signal : {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU}) {
    if (std::signal(signal, remove_unfinished) == SIG_IGN) std::signal(signal, SIG_IGN);  // As under nohup.
  }
}

Output::~Output() {
  if (temporary_.empty()) return;
  std::remove(temporary_.c_str());  // Nothing is left under this name after commit().
  swap_unfinished(temporary_.c_str(), nullptr);
}

void Output::keep_only(std::uintmax_t bytes) {
  if (own_file_ && ftruncate(fileno(file_.get()), static_cast<off_t>(bytes)) != 0) fail();
}

void Output::write(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), file_.get()) != text.size()) fail();
}

void Output::flush() {
  if (std::fflush(file_.get()) != 0) fail();
}

void Output::commit() {
  flush();
  // Without this, a crash could leave the new name on an empty file. Some file systems cannot do it.
  if (!temporary_.empty() && fsync(fileno(file_.get())) != 0 && errno != EINVAL) fail();
  if (std::fclose(file_.release()) != 0) fail();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), path_.c_str()) != 0) fail();
}

void Output::fail() const { throw std::runtime_error("cannot write to " + name_ + ": " + last_error()); }

}  // namespace cli
