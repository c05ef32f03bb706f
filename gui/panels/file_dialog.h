#pragma once

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

namespace armlab::gui {

/// Asks for a file: by browsing, or by typing its path.
class FileDialog {
 public:
  struct Request {
    std::string title;
    std::vector<std::string> extensions;
    bool takes_runs = false;  ///< A run's folder is an answer too.
    std::string save_as;      ///< The name to offer, where the file is to be written.
    std::function<void(const std::string& file)> then;
  };

  void ask(Request request);
  void draw();

 private:
  struct Entry {
    std::string name;
    bool is_folder = false;
    bool is_run = false;
  };

  void enter(const std::filesystem::path& folder);
  /// Returns whether an entry was double-clicked.
  bool draw_entries();
  /// Returns whether that was the answer, rather than a folder to enter.
  bool accept();

  Request request_;
  bool opening_ = false;
  bool focus_name_ = false;
  std::filesystem::path folder_;
  std::vector<Entry> entries_;
  std::string name_;
};

}  // namespace armlab::gui
