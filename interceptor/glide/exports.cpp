// The functions that a title calls, made from entry_points.def. This file is compiled once for each library.
#include "format/glide/abi.h"
#include "interceptor/exporting.h"
#include "interceptor/glide/device.h"
#include "interceptor/glide/glide_session.h"
#include "interceptor/process.h"

// What becomes of an entry point in this library, by where it is found: `exported`, `hidden`, or nothing.
#define IN_Both(exported, hidden, ...) exported(__VA_ARGS__)
#define IN_Internal(...)
#if GLIDETRACE_API == 211
#define IN_Glide211 IN_Both
#else
#define IN_Glide211(...)
#endif
#define IN_PixExt IN_Extension
#define IN_Combine IN_Extension
#define IN_TextureBuffer IN_Extension
#define IN_GetGamma IN_Extension
#define IN_Pointcast IN_Extension
#define IN_Query IN_Extension
#define IN_PartialRows IN_Extension
#if GLIDETRACE_API != 3
#define IN_Glide2 IN_Both
#define IN_Glide3(...)
#define IN_Extension(...)
#else
#define IN_Glide2(...)
#define IN_Glide3 IN_Both
#define IN_Extension(exported, hidden, ...) hidden(__VA_ARGS__)
#endif

namespace glidetrace {

#define DECLARE(type, name, ...) AbiArgument<Type::k##type> name##_argument
#define PASS(type, name, ...) to_slot(name##_argument)
#define DEFINE(name, result, ...)                                                                 \
  AbiResult<Type::k##result> GLIDE_CALL name(GLIDETRACE_EACH(DECLARE, __VA_ARGS__)) {             \
    return from_slot<AbiResult<Type::k##result>>(static_cast<GlideSession&>(session()).intercept( \
        Function::name, first_slots(GLIDETRACE_EACH(PASS, __VA_ARGS__)), GLIDETRACE_OWN_FRAME));  \
  }
#ifdef _WIN32  // The .def file exports them.
#define EXPORTED(...) extern "C" DEFINE(__VA_ARGS__)
#else
#define EXPORTED(...) extern "C" [[gnu::visibility("default")]] DEFINE(__VA_ARGS__)
#endif
#define HIDDEN(...) static DEFINE(__VA_ARGS__)
#define ENTRY(number, name, where, kind, result, ...) IN_##where(EXPORTED, HIDDEN, name, result, __VA_ARGS__)
#define GLIDE2_FORM(name, kind, result, ...) IN_Glide2(EXPORTED, HIDDEN, name, result, __VA_ARGS__)
#include "format/glide/entry_points.def"

SharedLibrary::Proc entry_point(Function function) {
  switch (function) {
#define ADDRESS(name)  \
  case Function::name: \
    return reinterpret_cast<SharedLibrary::Proc>(name);
#define ENTRY(number, name, where, ...) IN_##where(ADDRESS, ADDRESS, name)
#define GLIDE2_FORM(name, ...) IN_Glide2(ADDRESS, ADDRESS, name)
#include "format/glide/entry_points.def"
    default: return nullptr;
  }
}

Session* new_session() {
  return new GlideSession(GLIDETRACE_API == 3 ? Api::kGlide3 : Api::kGlide2, GLIDETRACE_API == 211);
}

#if GLIDETRACE_API == 211 && defined(_WIN32)
// There it takes no arguments. The .def file gives it its name.
extern "C" void GLIDE_CALL grSplash_other_form() {
  static_cast<GlideSession&>(session()).intercept(Function::grSplash, {}, GLIDETRACE_OWN_FRAME);
}
#endif

}  // namespace glidetrace
