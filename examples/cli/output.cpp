#include "output.hpp"

#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <filesystem>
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

}  // namespace

Output::Output(const std::string& option, const std::string& path, Mode mode)
    : name_(path.empty() ? "standard output" : path), path_(path) {
  std::signal(SIGXFSZ, SIG_IGN);  // A limit on file sizes is then an error like a full disk.
  if (path.empty()) return;
  const auto complaint = [&] {
    return OptionError("--" + option + " " + path + ": cannot write there: " + last_error());
  };
  std::error_code ignored;
  const auto status = fs::status(path, ignored);
  if (mode == Mode::append || (fs::exists(status) && !fs::is_regular_file(status)) || path.rfind("/dev/std", 0) == 0) {
    file_ = std::fopen(path.c_str(), "ab");
    if (file_ == nullptr) throw complaint();
    return;
  }
  if (fs::exists(status)) {
    if (access(path.c_str(), W_OK) != 0) throw complaint();
    path_ = fs::canonical(path).string();  // A link keeps pointing at the file.
  }
  temporary_ = path_ + ".unfinished-" + std::to_string(getpid());
  file_ = std::fopen(temporary_.c_str(), "wbx");
  if (file_ == nullptr) throw complaint();
  if (fs::exists(status)) fs::permissions(temporary_, status.permissions(), ignored);
  swap_unfinished(nullptr, temporary_.c_str());
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, remove_unfinished) == SIG_IGN) std::signal(signal, SIG_IGN);  // As under nohup.
  }
}

Output::~Output() {
  if (file_ != nullptr && file_ != stdout) std::fclose(file_);
  if (temporary_.empty()) return;
  std::remove(temporary_.c_str());  // Nothing is left under this name after commit().
  swap_unfinished(temporary_.c_str(), nullptr);
}

void Output::write(std::string_view text) {
  if (std::fwrite(text.data(), 1, text.size(), file_) != text.size()) fail();
}

void Output::flush() {
  if (std::fflush(file_) != 0) fail();
}

void Output::commit() {
  flush();
  if (file_ != stdout && std::fclose(std::exchange(file_, nullptr)) != 0) fail();
  if (!temporary_.empty() && std::rename(temporary_.c_str(), path_.c_str()) != 0) fail();
}

void Output::fail() const { throw std::runtime_error("cannot write to " + name_ + ": " + last_error()); }

}  // namespace cli
