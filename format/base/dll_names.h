// The libraries of ours that a Windows title may load.
#pragma once

#include <array>
#include <string_view>

namespace glidetrace {

constexpr std::array<std::wstring_view, 3> kLibraryNames{L"glide.dll", L"glide2x.dll", L"glide3x.dll"};

}  // namespace glidetrace
