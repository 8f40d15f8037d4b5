// Where results go. A file is replaced only once it is complete.
#pragma once

#include <cstdio>
#include <string>
#include <string_view>

namespace cli {

class Output {
 public:
  enum class Mode {
    replace,  // Write beside the file, and rename on commit().
    append    // Write to the file itself, so that an interrupted run leaves what it has done.
  };

  // An empty path is standard output. `option` names the path in messages.
  Output(const std::string& option, const std::string& path, Mode mode = Mode::replace);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  void write(std::string_view text);
  void flush();
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::string name_;
  std::string path_;
  std::string temporary_;
  std::FILE* file_ = stdout;
};

}  // namespace cli
