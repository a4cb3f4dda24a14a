// Where things are on this system, and what its file systems do in ways of their own.
#pragma once

#include <cstdio>
#include <memory>
#include <vector>

#include "format/base/text.h"

namespace glidetrace {

// Has the libraries that a title loads, and the programs that glidetrace runs. The layout is the same in a build folder
// and in an installation, wherever that is moved to.
Path own_library_folder();
// One of those programs.
Path own_program(std::string_view name);
// glidetrace itself.
Path own_command();

// Where this user's programs keep their settings.
Path settings_folder();

// The tops of the file system's trees, where there are several.
std::vector<Path> drives();

// With random letters added.
Path unused_name(Path start);
// Under such a name, and for this user alone. One whose name starts with a dot is hidden. Throws Error.
Path make_unique_folder(const Path& start);
// For root, whose children may change to another user: gives them the rights that they have in the folder above.
void share_like_parent(const Path& folder);

bool can_write_in(const Path& folder);

// In one step. False if the file system cannot.
bool exchange_names(const Path& one, const Path& other);

struct StreamCloser {
  void operator()(std::FILE* stream) const { std::fclose(stream); }
};
using Stream = std::unique_ptr<std::FILE, StreamCloser>;

// To read, for a library that cannot open every name by itself. Null if that fails.
Stream open_stream(const Path& path);

}  // namespace glidetrace
