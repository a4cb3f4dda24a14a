// With an auditor, glibc sizes static thread-local storage before it has seen a program's libraries. A program whose
// libraries need much of it, as jemalloc and the sanitisers do, would not start.
#pragma once

#include <link.h>

namespace glidetrace::hooks {

// For each library that the program starts with. If the room runs short, it starts the program again with more, which
// nobody can tell, since none of its code has run yet.
void make_room_for_static_tls(const link_map& library, char* const* arguments);

}  // namespace glidetrace::hooks
