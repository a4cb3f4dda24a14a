#pragma once

#include "format/api/family.h"

namespace glidetrace::iris {

extern const Family kFamily;

}  // namespace glidetrace::iris
