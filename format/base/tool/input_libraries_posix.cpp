#include "format/base/tool/input_libraries.h"

namespace glidetrace {

void keep_input_libraries_loaded() {}

}  // namespace glidetrace
