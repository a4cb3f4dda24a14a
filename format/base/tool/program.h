// What kind of program is to be recorded, and how to make it load our libraries.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "format/base/tool/binary_kind.h"
#include "format/base/tool/process.h"

namespace glidetrace {

class Program {
 public:
  // Throws Error if it is not found, or if we have no libraries for its kind.
  explicit Program(std::vector<std::string> command);
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;
  ~Program();

  // Whether a file is one that a user would start.
  static bool looks_like_one(const Path& file);
  // Whether our library can tell, in the program, which library it has taken the place of.
  static bool finds_its_driver();
  // If not, what our library writes there is lost.
  static bool shares_standard_error();

  const Path& file() const { return file_; }
  BinaryKind kind() const { return kind_; }

  // False if it is evidently no driver for this program, or for one that it starts.
  bool may_load(BinaryKind driver) const;

  Launch launch() const;
  // An absolute path as the program names it.
  std::string its_name_for(const Path& path) const;
  // The same for a driver, which may have to go by another name for as long as this object lives.
  std::string its_name_for_driver(const Path& driver);

  // Why it may have made no call.
  std::vector<std::string> reasons_for_silence() const;

 private:
  // These are for each system to say. The first sets `file_`, and they throw Error.
  void find();
  void check_means() const;
  void add_own_reasons(std::vector<std::string>& reasons) const;

  // Whether it names a Glide library. One that does not is a launcher, whose game may be of the other width.
  bool names_glide() const;

  Launch launch_;
  Path file_;
  BinaryKind kind_;
  std::optional<Path> driver_folder_;
};

// The reverse of Program::its_name_for().
Path path_from_title(std::string name);

}  // namespace glidetrace
