// Where results go. A file is replaced only once it is complete.
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace cli {

// The open descriptor that a path stands for, as -, /dev/stdout and /dev/fd/1 do for standard output.
std::optional<int> descriptor_named(const std::string& path);

// Where a chain of symbolic links ends, whether or not a file is there.
std::string link_target(const std::string& path);

class Output {
 public:
  enum class Mode {
    replace,  // Write beside the file, and rename on commit().
    append    // Write to the file itself, so that an interrupted run leaves what it has done. It is locked.
  };

  // An empty path is standard output. `option` names the path in messages.
  Output(const std::string& option, const std::string& path, Mode mode = Mode::replace);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  // Whether it appends to a file that it has opened itself, and so may read and cut.
  [[nodiscard]] bool is_own_file() const { return own_file_; }
  void keep_only(std::uintmax_t bytes);

  void write(std::string_view text);
  void flush();
  void commit();

 private:
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

  void lock(const std::string& option);
  void open_temporary();
  [[noreturn]] void fail() const;

  std::string name_;
  std::string path_;
  std::string temporary_;
  File file_{nullptr, std::fclose};
  bool own_file_ = false;
};

}  // namespace cli
