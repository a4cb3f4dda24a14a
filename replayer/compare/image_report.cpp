#include "replayer/compare/image_report.h"

#include <fmt/core.h>

#include <algorithm>

#include "replayer/output/png.h"

namespace glidetrace {
namespace {

constexpr std::string_view kImageReportHead = R"(<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width">
<title>glidetrace diff-images</title>
<style>
body { font: 15px/1.5 system-ui, sans-serif; margin: 2em; background: #1b1d21; color: #ddd; overflow-wrap: anywhere }
h1 { font-size: 1.5em }
h2 { font-size: 1.1em; margin: 1.8em 0 .4em }
h2 span, figcaption, .note { color: #9aa0a8; font-weight: normal }
.pictures { display: flex; gap: 12px; overflow-x: auto }
figure { margin: 0; flex: 1; min-width: 0 }
img { width: 100%; image-rendering: pixelated }
#zoom:checked ~ section figure { flex: none }
#zoom:checked ~ section img { width: auto; zoom: 2 }
td { padding-right: 2em }
</style>
)";

std::string report_text(std::string_view text) {
  std::string escaped;
  for (const char letter : printable(text)) {
    const bool is_markup = std::string_view("&<>\"'").find(letter) != std::string_view::npos;
    escaped += is_markup ? fmt::format("&#{};", int{letter}) : std::string(1, letter);
  }
  return escaped;
}

std::string report_base64(Bytes bytes) {
  constexpr std::string_view kAlphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (size_t start = 0; start < bytes.size(); start += 3) {
    const size_t count = std::min<size_t>(3, bytes.size() - start);
    uint32_t group = 0;
    for (size_t i = 0; i < count; ++i) group |= std::to_integer<uint32_t>(bytes[start + i]) << (16 - 8 * i);
    for (size_t i = 0; i < 4; ++i) text += i <= count ? kAlphabet[group >> (18 - 6 * i) & 63] : '=';
  }
  return text;
}

std::string report_figure(std::string_view caption, const Picture& picture) {
  if (picture.pixels.empty()) return {};
  return fmt::format(
      "<figure><img alt=\"{0}\" src=\"data:image/png;base64,{1}\"><figcaption>{0}</figcaption></figure>\n", caption,
      report_base64(encode_png(picture)));
}

}  // namespace

std::string summarize(const ImageComparison& comparison) {
  const auto unpaired =
      static_cast<uint64_t>(std::ranges::count_if(comparison.differences, [](const ImageDifference& each) {
        return each.kind >= ImageDifference::Kind::kOnlyInA;
      }));
  const uint64_t differing = comparison.differences.size() - unpaired;
  return fmt::format("{} of {} {}{}", differing, counted(comparison.compared, "picture"),
                     differing == 1 ? "differs" : "differ",
                     unpaired > 0 ? fmt::format("; {} on one side only", counted(unpaired, "picture")) : "");
}

void write_image_report(OutputFile& file, std::string_view name_a, std::string_view name_b,
                        const ImageComparison& comparison, const Criteria& criteria) {
  const auto put = [&](std::string_view html) { file.append(text_bytes(html)); };
  put(kImageReportHead);
  put(fmt::format("<h1>{}</h1>\n<p>A: <code>{}</code><br>B: <code>{}</code></p>\n", summarize(comparison),
                  report_text(name_a), report_text(name_b)));
  put(fmt::format(
      "<p class=\"note\">Worst first. A channel may be off by {} of 255, and {} of a picture by more. {}{}"
      "Differences are marked from red (slight) to yellow (128 or more).</p>\n",
      criteria.tolerance, counted(criteria.allowed_pixels, "pixel"), criteria.loose ? "Noise is overlooked. " : "",
      criteria.regions.empty() && criteria.ignored.empty() ? "" : "Only the chosen regions count. "));
  put("<input type=\"checkbox\" id=\"zoom\"> <label for=\"zoom\">Show each pixel at twice its size</label>\n");
  std::string rows;
  for (const ImageDifference& each : comparison.differences) {
    const std::string label = report_text(each.label.text());
    if (each.a.pixels.empty() && each.b.pixels.empty()) {
      rows += fmt::format("<tr><td>{}</td><td>{}</td></tr>\n", label, each.describe());
      continue;
    }
    put(fmt::format("<section><h2>{} <span>{}</span></h2>\n<div class=\"pictures\">\n", label, each.describe()));
    put(report_figure("A", each.a) + report_figure("B", each.b));
    put(report_figure("Difference", each.difference));
    put("</div></section>\n");
  }
  if (!rows.empty()) put("<h2>Without pictures</h2>\n<table>\n" + rows + "</table>\n");
  put("</html>\n");
  file.commit();
}

}  // namespace glidetrace
