#include "backend/voodoo/set_up/triangle_set_up.h"

namespace glidetrace {

[[gnu::flatten]] bool set_up_triangle(const Pipeline& p, const Corner& a, const Corner& b, const Corner& c,
                                      Triangle& triangle, std::span<TexturePlanes> tmus) {
  return set_up::whole_triangle(p, a, b, c, triangle, tmus);
}

}  // namespace glidetrace
