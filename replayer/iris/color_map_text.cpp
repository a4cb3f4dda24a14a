// A colour map in few lines: the entries that differ from those of IRIX, with ramps summed up.
#include "format/base/text.h"
#include "replayer/iris/state_values.h"
#include "replayer/iris/words.h"
#include "replayer/output/call_text.h"

namespace glidetrace::iris {
namespace {

constexpr size_t kEntriesOnLine = 8;

std::string entry_text(uint32_t abgr) { return fmt::format("#{:06x}", from_abgr(abgr).argb() & ~kOpaque); }

// How many of the first entries are within 1 of a straight line, in each channel.
size_t ramp_length(std::span<const uint32_t> entries) {
  std::array<double, 3> least{-255, -255, -255}, most{255, 255, 255};  // of its slope
  for (size_t i = 1; i < entries.size(); ++i) {
    for (size_t channel = 0; channel < 3; ++channel) {
      const double rise = int(entries[i] >> 8 * channel & 255) - int(entries[0] >> 8 * channel & 255);
      least[channel] = std::max(least[channel], (rise - 1) / double(i));
      most[channel] = std::min(most[channel], (rise + 1) / double(i));
      if (least[channel] > most[channel]) return i;
    }
  }
  return entries.size();
}

void add_map_lines(std::span<const uint32_t> entries, size_t first, std::vector<std::string>& lines) {
  while (!entries.empty()) {
    size_t count = ramp_length(entries);
    std::string text;
    if (count > kEntriesOnLine) {
      text = size_t(std::ranges::count(entries.first(count), entries[0])) == count
                 ? "all " + entry_text(entries[0])
                 : fmt::format("a ramp from {} to {}", entry_text(entries[0]), entry_text(entries[count - 1]));
    } else {
      for (count = 0; count < std::min(entries.size(), kEntriesOnLine); ++count) {
        if (ramp_length(entries.subspan(count)) > 2 * kEntriesOnLine) break;
        text += (count > 0 ? " " : "") + entry_text(entries[count]);
      }
    }
    lines.push_back(fmt::format(
        "{:>9}  {}", count > 1 ? fmt::format("{}-{}", first, first + count - 1) : std::to_string(first), text));
    entries = entries.subspan(count);
    first += count;
  }
}

}  // namespace

StateValue color_map_value(const ColorMaps& maps, Layer layer) {
  static const ColorMaps kAsLoaded;
  StateValue value{fmt::format("{} map", layer_name(layer)), "as IRIX loads it"};
  std::vector<uint32_t> entries;
  std::vector<size_t> changed;
  for (uint32_t i = 0; i < ColorMaps::size_of(layer); ++i) {
    entries.push_back(maps.entry(layer, i));
    if (entries.back() != kAsLoaded.entry(layer, i)) changed.push_back(i);
  }
  if (changed.empty()) return value;
  value.text = fmt::format("{} of {} entries changed, hash {:08x}", changed.size(), entries.size(),
                           content_hash(std::as_bytes(std::span(entries))));
  // A few entries that happen to be as they were do not end a run.
  for (size_t first = 0, last = 0; first < changed.size(); first = ++last) {
    while (last + 1 < changed.size() && changed[last + 1] - changed[last] <= kEntriesOnLine / 2) ++last;
    add_map_lines(std::span(entries).subspan(changed[first], changed[last] + 1 - changed[first]), changed[first],
                  value.lines);
  }
  if (changed.size() < entries.size()) value.lines.push_back(fmt::format("{:>9}  as IRIX loads them", "others"));
  return value;
}

}  // namespace glidetrace::iris
