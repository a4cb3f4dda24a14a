#include "format/iris/declaration.h"

#include <fmt/core.h>

#include "format/base/text.h"

namespace glidetrace::iris {

std::string_view c_typedefs() {
  return R"(typedef unsigned char Byte;
typedef int Boolean;
typedef char* String;

typedef short Angle; /* in tenths of a degree */
typedef short Screencoord;
typedef short Scoord;
typedef int Icoord;
typedef float Coord;
typedef float Matrix[4][4];

typedef unsigned short Colorindex;
typedef unsigned char RGBvalue;
typedef unsigned short Device;

typedef unsigned short Linestyle;
typedef unsigned short Pattern16[16];
typedef unsigned short Pattern32[64];
typedef unsigned short Pattern64[256];

typedef struct {
  unsigned short offset; /* of its bottom row in the raster */
  Byte w, h;
  signed char xoff, yoff;
  short width; /* from this character to the next */
} Fontchar;

typedef int Object;
typedef int Tag;
typedef int Offset;
)";
}

std::string c_declaration(Type type, std::string_view name) {
  std::string text(facts_of(type).declaration);
  if (const size_t at = text.find('@'); at != std::string::npos) text.replace(at, 1, name);
  return std::string(trimmed(text));
}

std::string c_prototype(const Signature& signature, std::string_view name) {
  std::string parameters;
  for (const Parameter& each : signature.parameters)
    parameters += (parameters.empty() ? "" : ", ") + c_declaration(type_of(each), each.name);
  return fmt::format("{} {}({})", c_declaration(static_cast<Type>(signature.result->number), ""),
                     name.empty() ? signature.name : name, parameters.empty() ? "void" : parameters);
}

}  // namespace glidetrace::iris
