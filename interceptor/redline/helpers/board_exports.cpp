// Errors, the board and its extensions.
#include "interceptor/redline/helpers/helper.h"

namespace glidetrace::redline {
namespace {

bool is_v2000() {
  v_verite_info info{};
  return V_EnumVeriteBoards(nullptr, 1, &info) == V_SUCCESS && info.veriteID == kV2000Device;
}

vl_error as_helpers(v_error error) { return error == V_SUCCESS ? VL_SUCCESS : VL_PARAM_ERROR; }

vl_error V_CDECL VL_SetSpecularEnable(v_cmdbuffer* buffer, v_u32 value) {
  return HELPER(buffer).set(Function::VL_SetSpecularEnable, value).end();
}
vl_error V_CDECL VL_SetSpecularColorRGB(v_cmdbuffer* buffer, v_u32 color) {
  return HELPER(buffer).set(Function::VL_SetSpecularColorRGB, color).end();
}
vl_error V_CDECL VL_SetSpecularColorBGR(v_cmdbuffer* buffer, v_u32 color) {
  return HELPER(buffer).set(Function::VL_SetSpecularColorRGB, from_abgr(color)).end();
}

}  // namespace

#pragma GCC visibility push(default)
extern "C" {

vl_error VL_RegisterErrorHandler(vl_error_handler handler) { return Helper::errors.handler = handler, VL_SUCCESS; }
vl_error_handler VL_GetErrorHandler() { return Helper::errors.handler; }
vl_error VL_GetLastError(vl_error* error, vl_routine* routine, int* detail) {
  if (error != nullptr) *error = vl_error(Helper::errors.error);
  if (routine != nullptr) *routine = vl_routine(Helper::errors.routine);
  if (detail != nullptr) *detail = 0;
  return VL_SUCCESS;
}
vl_error VL_GetFunctionName(vl_routine routine, char* text, int size) {
  return as_helpers(V_GetFunctionName(routine, text, size));
}
vl_error VL_GetErrorText(vl_error error, char* text, int size) { return as_helpers(V_GetErrorText(error, text, size)); }

vl_error VL_OpenVerite(HWND window, v_handle* verite) {
  return HELPER().require(V_CreateVerite(1, window, verite, nullptr) == V_SUCCESS, Status::kHelperCannotOpen).end();
}
vl_error VL_CloseVerite(v_handle verite) { return HELPER().check(V_DestroyVerite(verite)).end(); }

char* VL_GetExtensions(v_handle /*verite*/) {
  static auto first = std::to_array(" V1K_Verite PixFmt_332 PixFmt_4I ");
  static auto second = std::to_array(" V2K_Verite PixFmt_332 PixFmt_4I Specular ");
  return is_v2000() ? second.data() : first.data();
}

void* VL_GetExtensionFunction(const char* name) {
  using Extension = std::pair<std::string_view, VL_SetSpecularEnable_Type>;
  constexpr auto kExtensions = std::to_array({
#define ROUTINE(...)
#define EXTENSION(own, number) Extension(#own, own),
#include "format/redline/routines.def"
  });
  for (const auto& [known, function] : kExtensions) {
    if (name != nullptr && name == known && is_v2000()) return reinterpret_cast<void*>(function);
  }
  return nullptr;
}

}  // extern "C"
#pragma GCC visibility pop

}  // namespace glidetrace::redline
