#pragma once

namespace glidetrace {

// Has the next allocations come from huge pages, where the system offers them on request. Buffers and textures then
// cost few page faults and TLB misses. It changes the whole process, so it is for main(), not for a title's library.
void prefer_huge_pages();

}  // namespace glidetrace
