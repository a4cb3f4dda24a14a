// What texdef2d has defined. A texture's index takes the place of an address. See Explainer.
#pragma once

#include "backend/iris/state/machine.h"
#include "replayer/explainer.h"

namespace glidetrace::iris {

// The number of components.
inline constexpr std::array<ValueType::Alias, 4> kTextureFormatNames{
    {{1, "intensity"}, {2, "intensity-alpha"}, {3, "RGB"}, {4, "RGBA"}}};
inline constexpr ValueType kTextureFormat{.passing = ValueType::Passing::kScalar, .aliases = kTextureFormatNames};

std::vector<StoredTexture> resident_textures(const Machine& machine);
std::vector<StoredTexture> bound_textures(const Machine& machine);
void define_replacement(const Machine& original, const Machine& copy, TextureReplacements& replacements,
                        const CallSink& sink);

}  // namespace glidetrace::iris
