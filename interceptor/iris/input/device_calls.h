// Carries out the calls of input, the cursor and menus.
#pragma once

#include "format/iris/functions.h"
#include "interceptor/iris/input/cursors.h"
#include "interceptor/iris/input/devices.h"
#include "interceptor/iris/input/menus.h"

namespace glidetrace::iris {

// getdev's.
constexpr int kMaxPolledDevices = 128;

inline std::string_view text_of(const Call& call) {
  const std::string_view text = as_text(call.data[0]);
  return text.substr(0, text.find('\0'));
}

size_t bound_of_input_answer(const Call& call);

// Each gives the result and appends to the output, which is whole even if it then throws Error, for a misuse.
int32_t run_device_call(const Call& call, Devices& devices, Buffer& output);
void run_cursor_call(const Call& call, Cursors& cursors, int32_t window, Buffer& output);
int32_t run_menu_call(const Call& call, Menus& menus, std::span<const uintptr_t> arguments);

}  // namespace glidetrace::iris
