// The data of one figure as a tidy CSV, which kinmix plot can draw: a row for each point of each curve or map.
#pragma once

#include <filesystem>
#include <fstream>
#include <kinmix/io/csv_row.hpp>
#include <optional>
#include <stdexcept>
#include <string>

// Replaces the file only once the whole text is written.
inline void write_file(const std::filesystem::path& path, const std::string& text) {
  const std::filesystem::path unfinished = path.string() + ".unfinished";
  std::ofstream file(unfinished);
  file << text;
  file.close();
  if (!file) {
    std::filesystem::remove(unfinished);
    throw std::runtime_error("cannot write " + path.string());
  }
  std::filesystem::rename(unfinished, path);
}

class FigureTable {
 public:
  struct Value {
    std::string name;
    std::optional<double> number;
  };

  void add(const std::string& panel, const std::string& curve, const Value& x, const Value& y, const Value& z = {}) {
    kinmix::CsvRow row;
    row.text(panel).text(curve);
    for (const Value* value : {&x, &y, &z}) row.text(value->name).number(value->number);
    text_ += row.line() + '\n';
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_ = "panel,curve,x_name,x,y_name,y,z_name,z\n";
};
