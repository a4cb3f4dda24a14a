// The libraries of ours that a Windows title may load. Each comes after any that it imports.
#pragma once

#include <array>
#include <string_view>

namespace glidetrace {

constexpr std::array<std::wstring_view, 5> kLibraryNames{L"glide.dll", L"glide2x.dll", L"glide3x.dll", L"verite.dll",
                                                         L"redline.dll"};

}  // namespace glidetrace
