// IRIS GL's types and functions as C, for gl.h and for the programs that are exported.
#pragma once

#include <string>
#include <string_view>

#include "format/api/signature.h"
#include "format/iris/types.h"

namespace glidetrace::iris {

// Every name that a declaration may use, and the others that gl.h has. It is C89, and whole lines.
std::string_view c_typedefs();

// "const float v[3]". With no name, it is a type that a cast may hold only if it is no array.
std::string c_declaration(Type type, std::string_view name);
// "void v3f(const float v[3])", with no semicolon. `name` takes the place of the function's own, and may be "(*v3f)".
std::string c_prototype(const Signature& signature, std::string_view name = {});

}  // namespace glidetrace::iris
