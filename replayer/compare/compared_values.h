// Values that two sides have, and how they are shown.
#pragma once

#include <span>

#include "replayer/compare/argument_diff.h"
#include "replayer/explainer.h"
#include "replayer/output/json.h"

namespace glidetrace {

std::vector<ComparedValue> compare_states(std::span<const StateValue> a, std::span<const StateValue> b);
std::vector<ComparedValue> only_differing(std::vector<ComparedValue> values);

// Each takes three lines. Of a value with several fields, those that differ are in square brackets.
std::string compared_values_text(std::span<const ComparedValue> values);
// Those that differ.
Json compared_values_json(std::span<const ComparedValue> values);

struct MarkedField {
  std::string_view text;
  bool differs = false;
};
// The fields of a text such as "minify = 1, magnify = 0", held against those of another.
std::vector<MarkedField> marked_fields(std::string_view text, std::string_view other);

}  // namespace glidetrace
