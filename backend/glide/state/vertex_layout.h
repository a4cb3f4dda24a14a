// What grVertexLayout sets.
#pragma once

#include <array>
#include <cstdint>

#include "format/glide/constants.h"
#include "format/glide/vertex.h"

namespace glidetrace {

struct ParameterFields {
  VertexParameter parameter;
  Field first;
  int count;
};

constexpr std::array<ParameterFields, 14> kVertexParameters = {{
    {VertexParameter::kXy, Field::kX, 2},
    {VertexParameter::kZ, Field::kZ, 1},
    {VertexParameter::kW, Field::kW, 1},
    {VertexParameter::kQ, Field::kQ, 1},
    {VertexParameter::kFog, Field::kFog, 1},
    {VertexParameter::kA, Field::kA, 1},
    {VertexParameter::kRgb, Field::kR, 3},
    {VertexParameter::kPackedArgb, Field::kPackedArgb, 1},
    {VertexParameter::kSt0, Field::kS0, 2},
    {VertexParameter::kSt1, Field::kS1, 2},
    {VertexParameter::kSt2, Field::kS2, 2},
    {VertexParameter::kQ0, Field::kQ0, 1},
    {VertexParameter::kQ1, Field::kQ1, 1},
    {VertexParameter::kQ2, Field::kQ2, 1},
}};

struct VertexLayout {
  struct Entry {
    bool enabled = false;
    int32_t offset = 0;
  };

  std::array<Entry, kVertexParameters.size()> entries;
  bool packed_color = false;  // of the two ways to give a colour, the one enabled last counts

  void set(VertexParameter parameter, int32_t offset, bool enabled) {
    for (size_t i = 0; i < entries.size(); ++i) {
      if (kVertexParameters[i].parameter == parameter) entries[i] = {enabled, offset};
    }
    if (enabled && parameter == VertexParameter::kPackedArgb) packed_color = true;
    if (enabled && (parameter == VertexParameter::kA || parameter == VertexParameter::kRgb)) packed_color = false;
  }

  // As grReset does, which overlooks the fog coordinate.
  void reset() {
    for (size_t i = 0; i < entries.size(); ++i) {
      if (kVertexParameters[i].parameter != VertexParameter::kFog) entries[i] = {};
    }
    packed_color = false;
  }

  FieldOffsets offsets() const {
    FieldOffsets result;
    for (size_t i = 0; i < entries.size(); ++i) {
      if (entries[i].enabled) result.place(kVertexParameters[i].first, kVertexParameters[i].count, entries[i].offset);
    }
    result.place(Field::kX, 2, 0);  // Glide takes x and y from the start of a vertex, whatever the layout says.
    return result;
  }
};

}  // namespace glidetrace
