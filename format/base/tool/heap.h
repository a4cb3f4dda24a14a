#pragma once

namespace glidetrace {

// A replay frees and allocates megabytes for each segment. This spares it the page faults of getting them anew from the
// system. For the start of main().
void keep_freed_memory();

}  // namespace glidetrace
