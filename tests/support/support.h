#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <string>
#include <vector>

#include "armlab/error.h"

namespace armlab::test {

/// The checkout.
std::filesystem::path source_folder();

/// A file under $ARMLAB_COURSE_DATA, such as "courses/ucl/iiwa14.urdf".
std::filesystem::path course_file(const std::string& relative);
bool has_course_data();

/// A fresh folder that is removed afterwards.
class TempFolder {
 public:
  TempFolder();
  TempFolder(const TempFolder&) = delete;
  TempFolder& operator=(const TempFolder&) = delete;
  ~TempFolder();

  const std::filesystem::path& path() const { return path_; }
  /// Returns the file's path.
  std::string write(const std::string& name, const std::string& content) const;

 private:
  std::filesystem::path path_;
};

struct ProgramRun {
  int status = 0;
  std::string out;
  std::string err;
};

/// The armlab binary that was built with the tests.
std::filesystem::path program_path();

/// Runs it in `folder`, or in a fresh one.
ProgramRun run_armlab(const std::vector<std::string>& arguments,
                      const std::filesystem::path& folder = {});

/// The text of the Error that `action` throws, or "(no error)".
template <typename Action>
std::string error_of(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "(no error)";
}

}  // namespace armlab::test

#define REQUIRE_COURSE_DATA() \
  if (!::armlab::test::has_course_data()) GTEST_SKIP() << "ARMLAB_COURSE_DATA is not set"
