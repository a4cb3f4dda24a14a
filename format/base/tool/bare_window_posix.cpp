#include "format/base/tool/bare_window.h"

namespace glidetrace {

uintptr_t bare_window(int /*width*/, int /*height*/) { return 0; }

void serve_bare_window() {}

}  // namespace glidetrace
