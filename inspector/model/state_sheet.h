// The state, laid out as the pipeline.
#pragma once

#include "replayer/explainer.h"
#include "replayer/frame/frame_view.h"

namespace glidetrace::inspector {

struct SheetValue {
  StateArgument argument;
  uint32_t value;
  std::string text;
  std::optional<std::string> earlier;  // what it was at the draw before, if that differs
};

struct SheetEntry {
  size_t slot;
  std::string name;
  std::string short_name;          // without what its section's title says
  std::string text;                // of all of it
  std::vector<SheetValue> values;  // if it can be changed
  std::optional<StateOrigins::Origin> origin;
  bool changed = false;
  std::optional<Curve> curve;
  std::vector<Color> colors;
  std::vector<std::string> lines;  // see StateValue
};

struct SheetSection {
  std::string title;
  bool is_active = true;  // false if it has no effect on a draw
  std::vector<StateValue> formulas;
  std::vector<SheetEntry> entries;

  size_t changes() const;
};

std::vector<SheetSection> state_sheet(const FrameView& view);

}  // namespace glidetrace::inspector
