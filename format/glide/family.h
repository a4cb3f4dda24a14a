#pragma once

#include "format/api/family.h"

namespace glidetrace {

extern const Family kGlide2Family;
extern const Family kGlide3Family;

}  // namespace glidetrace
