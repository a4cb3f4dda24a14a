#include "backend/iris/calls/checks.h"

namespace glidetrace::iris {
namespace {

bool is_valid(const ValueType& type, uint32_t word) {
  if (type.look == ValueType::Look::kEnumeration) {
    // These two are sets of bits.
    if (&type == &value_type(Type::kLineSmoothing) || &type == &value_type(Type::kPointSmoothing)) return word < 8;
    return std::ranges::count(spellings(type), word, &Symbol::value) > 0;
  }
  const int64_t value = type.least < 0 ? int64_t{static_cast<int32_t>(word)} : int64_t{word};
  return value >= type.least && value <= type.most;
}

}  // namespace

bool needs_window(Function function) {
  switch (function) {
    using enum Function;
    case ginit:
    case gbegin:
    case gexit:
    case winopen:
    case getport:
    case swinopen:
    case winclose:
    case winset:
    case winget:
    case winattach:
    case prefposition:
    case prefsize:
    case minsize:
    case maxsize:
    case keepaspect:
    case stepunit:
    case fudge:
    case noport:
    case imakebackground:
    case passRetraces:
    case getgdesc:
    case gversion:
    case ismex:
    case glcompat:
    case getheight:
    case getdescender:
    case strwidth:
    case deflinestyle:
    case defpattern:
    case defrasterfont:
    case defbasis:
    case lmdef:
    case texdef2d:
    case tevdef: return false;
    default: return facts_of(function).where != Where::kIdle;
  }
}

bool has_valid_arguments(const Call& call, Misuses& misuses) {
  size_t next = 0;
  for (const Parameter& parameter : call.signature->parameters) {
    const size_t first = std::exchange(next, next + scalars_of(parameter).size());
    if (parameter.type->passing != ValueType::Passing::kScalar || is_valid(*parameter.type, call.arguments[first]))
      continue;
    misuses.add(Misuse::kBadValue, "its {} cannot be {}", parameter.name, whole(call, first));
    return false;
  }
  return true;
}

void check_configuration(const Context& context) {
  const Window& window = context.window();
  const Layer layer = window.modes.layer();
  if (window.wanted != window.configuration)
    context.misuses.add(Misuse::kMissingConfiguration,
                        "a mode such as RGBmode or doublebuffer is asked for, but no gconfig puts it into effect");
  if (layer == Layer::kCursor || window.configuration.planes_of(layer) == 0)
    context.misuses.add(Misuse::kMissingPlanes, "nothing is drawn, since this drawmode has no planes");
  if (window.modes.settings.stencil.enable != 0 && window.configuration.stencil_planes == 0)
    context.misuses.add(Misuse::kMissingPlanes, "the stencil is used, but no stensize has asked for it");
}

}  // namespace glidetrace::iris
