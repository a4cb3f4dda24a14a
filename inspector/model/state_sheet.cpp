#include "inspector/model/state_sheet.h"

#include <algorithm>

namespace glidetrace::inspector {
namespace {

SheetEntry entry_of(const FrameView& view, StateSection::Entry listed, const StateSlot& slot, const StateValue& whole) {
  const Api api = view.after.state->api;
  const StateSlot& earlier = view.earlier_state[listed.slot];
  SheetEntry entry{.slot = listed.slot,
                   .name = whole.name,
                   .short_name = std::move(listed.short_name),
                   .text = whole.text,
                   .origin = view.after.provenance.state().origin(listed.slot),
                   .changed = slot != earlier,
                   .curve = std::move(listed.curve),
                   .colors = std::move(listed.colors),
                   .lines = whole.lines};
  for (const StateArgument& argument : changeable_arguments(slot)) {
    const uint32_t now = slot.arguments[argument.index], then = earlier.arguments[argument.index];
    entry.values.push_back(
        {argument, now, short_argument_text(api, *argument.type, now),
         now != then ? std::optional(short_argument_text(api, *argument.type, then)) : std::nullopt});
  }
  return entry;
}

}  // namespace

size_t SheetSection::changes() const {
  return static_cast<size_t>(std::ranges::count(entries, true, &SheetEntry::changed));
}

std::vector<SheetSection> state_sheet(const FrameView& view) {
  const GpuState& state = *view.after.state;
  const Explainer& words = explainer(state.api);
  std::vector<StateSlot> slots;
  words.list_slots(state, slots);
  const std::vector<StateValue> values = words.values(state);
  std::vector<SheetSection> sheet;
  for (const StateSection& section :
       words.sections(state, view.request.frame->calls.signature(view.request.records.last))) {
    SheetSection& own = sheet.emplace_back(SheetSection{section.title, section.is_active, section.formulas});
    for (const StateSection::Entry& listed : section.entries) {
      SheetEntry entry = entry_of(view, listed, slots[listed.slot], values[listed.slot]);
      if (entry.origin || !listed.is_rarely_used) own.entries.push_back(std::move(entry));
    }
  }
  return sheet;
}

}  // namespace glidetrace::inspector
