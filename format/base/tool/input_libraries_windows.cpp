#include <windows.h>

#include <initializer_list>

#include "format/base/tool/input_libraries.h"

namespace glidetrace {

void keep_input_libraries_loaded() {
  for (const wchar_t* name : {L"dinput8.dll", L"xinput1_4.dll"}) {
    HMODULE module = nullptr;
    GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_PIN, name, &module);
  }
}

}  // namespace glidetrace
