// Many events for kinmix transverse: the files and folders of --profile.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "plan.hpp"

namespace cli {

// Whether the options ask for a row for each event, and not for one plain run.
bool has_many_events(const Options& options);

class EventPlan : public Plan {
 public:
  explicit EventPlan(Options options);

  [[nodiscard]] Command command() const override { return transverse; }
  [[nodiscard]] const char* points_are() const override { return "events"; }
  [[nodiscard]] std::size_t size() const override { return files_.size(); }
  [[nodiscard]] std::vector<std::string> columns() const override { return {"event"}; }
  [[nodiscard]] bool varies(const std::string& option) const override { return option == "profile"; }
  [[nodiscard]] std::vector<std::string> values(std::size_t point) const override { return {files_[point]}; }
  [[nodiscard]] Options options(const std::vector<std::string>& values) const override;

  // Each event has its own, so that a shard reads none but its own files.
  [[nodiscard]] std::string identity(std::size_t point) const override;

 private:
  Options base_;
  std::vector<std::string> files_;
};

}  // namespace cli
