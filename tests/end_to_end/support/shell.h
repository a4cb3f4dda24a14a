// Runs command lines as a user would, in a folder of the test's own, with glidetrace and the test titles on the PATH.
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <sys/types.h>

#include <chrono>
#include <functional>
#include <optional>
#include <string>

#include "format/base/text.h"

namespace glidetrace {

struct Result {
  int status = 0;  // as a shell reports it
  int signal = 0;  // that killed it, or 0
  std::string out;
  std::string err;
};

// Whether `glidetrace` is the program for Windows in this run.
bool is_under_wine();

std::string read_text(const Path& path);
void write_text(const Path& path, std::string_view text);

// Asks again and again. False only after so long that it will never be.
bool eventually(const std::function<bool()>& condition, std::chrono::minutes patience = std::chrono::minutes(1));

// A command line in the background. What is left of it is killed at the end.
class Job {
 public:
  Job(const Path& folder, const std::string& command);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job();

  void send(int signal) const;
  Result wait(std::chrono::minutes patience = std::chrono::minutes(1));
  // So far.
  std::string out() const { return read_text(out_); }
  std::string err() const { return read_text(err_); }
  bool prints(const std::string& text) const;

 private:
  Path out_;
  Path err_;
  pid_t pid_ = 0;
  bool ended_ = false;
};

class ShellTest : public testing::Test {
 protected:
  ShellTest();
  ~ShellTest() override;

  const Path& folder() const { return folder_; }
  Path at(const std::string& name) const { return folder_ / name; }
  bool exists(const std::string& name) const { return std::filesystem::exists(at(name)); }

  // Signals that are sent to the job go to the command itself.
  Job start(const std::string& command) const { return {folder_, "exec " + command}; }
  Result run(const std::string& command) const { return Job(folder_, command).wait(); }
  // Fails the test unless the status is 0.
  Result ok(const std::string& command) const;
  // The command has to end with status 2 and one line of error, which names the cause.
  void expect_refused(const std::string& command, const std::string& cause) const;

  // A copy of our own library, which then serves as a real driver. Gives the option that names it.
  std::string real_driver(const std::string& library = "libglide3.so.3") const;

 private:
  Path folder_;
};

}  // namespace glidetrace
