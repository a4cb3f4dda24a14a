#include "inspector/panels/frame_buffer_panel.h"

#include <fmt/core.h>

#include "inspector/ui/picture_tools.h"
#include "inspector/ui/widgets.h"
#include "replayer/cli/common.h"

namespace glidetrace::inspector {
namespace {

constexpr std::array kBufferTitles{"Drawn to", "Finished", "Front", "Back", "Depth", "Alpha", "Stencil"};

void draw_outlines(const PanelContext& context, const PictureView& picture) {
  if (!context.vertices || !context.shows_outline) return;
  ImDrawList& list = *ImGui::GetWindowDrawList();
  const VertexTable& table = *context.vertices;
  const size_t chosen = context.vertex ? table.row(*context.vertex).record : SIZE_MAX;
  const std::vector<Outline>& outlines = table.view()->outlines;
  const ImU32 faint = IM_COL32(255, 230, 40, outlines.size() > 500 ? 40 : outlines.size() > 50 ? 100 : 230);
  for (const auto& [record, corners] : outlines) {
    for (size_t i = 0; i < corners.size(); ++i) {
      list.AddLine(picture.to_window(corners[i]) - ImVec2(0.5F, 0.5F),
                   picture.to_window(corners[(i + 1) % 3]) - ImVec2(0.5F, 0.5F),
                   record == chosen ? IM_COL32(255, 255, 255, 255) : faint);
    }
  }
  if (!context.vertex) return;
  list.AddCircleFilled(picture.to_window(table.position(*context.vertex)), em(0.35F), IM_COL32_BLACK);
  list.AddCircleFilled(picture.to_window(table.position(*context.vertex)), em(0.25F), colors::kLink);
}

void draw_value(const FrameView& view, const Look& look, Pixel pixel) {
  const GpuState& state = *view.after.state;
  const Surface shown = color_buffer(view, look.buffer);
  const auto value_in = [&](const Surface& surface, std::string_view name, int64_t least = 0) {
    return surface.bounds().contains(pixel.x, pixel.y)
               ? fmt::format("  {} {}", name, least + surface.format().value.of(surface.at(pixel.x, pixel.y)))
               : "";
  };
  const bool shows_alpha = look.buffer == ShownBuffer::kAlpha || state.aux_holds() == SurfaceName::kAlpha;
  const bool has_color = shown.bounds().contains(pixel.x, pixel.y);
  const Color color = has_color ? shown.color_at(pixel.x, pixel.y) : Color();
  swatch(color);
  ImGui::SameLine();
  const FixedFont font;
  text(fmt::format("{:4},{:<4} rgb {:3} {:3} {:3} ({:0{}x}){}{}", pixel.x, pixel.y, color.r, color.g, color.b,
                   has_color ? shown.at(pixel.x, pixel.y) : 0, 2 * shown.format().bytes,
                   shows_alpha ? value_in(grey_buffer(view, ShownBuffer::kAlpha), "alpha")
                               : value_in(grey_buffer(view, ShownBuffer::kDepth), "depth",
                                          explainer(state.api).vocabulary().least_depth),
                   value_in(grey_buffer(view, ShownBuffer::kStencil), "stencil")));
}

void draw_legend(Overlay overlay, Api api) {
  ImGui::BeginGroup();
  for (const auto& [color, label] : legend(overlay)) {
    swatch({color.r, color.g, color.b});
    ImGui::SameLine(0, em(0.2F));
    text(label, colors::kDim);
    ImGui::SameLine();
  }
  ImGui::EndGroup();
  tooltip(explain(overlay, api));
}

}  // namespace

bool FrameBufferPanel::handle(PanelContext& context, Action action) {
  Inspection::Wishes& wishes = context.trace.wishes;
  if (is_among(action, Action::kShowDrawn, Action::kShowStencil)) {
    look_.buffer = static_cast<ShownBuffer>(action - Action::kShowDrawn);
  } else if (action == Action::kNextOverlay) {
    wishes.overlay = static_cast<Overlay>((size_t(wishes.overlay) + 1) % kOverlayNames.size());
  } else if (action == Action::kAutoRange) {
    look_.color_range =
        look_.color_range != kWholeColorRange ? kWholeColorRange : automatic_range(*context.trace.view());
  } else if (action == Action::kGoToPixel) {
    ask_for_pixel(context);
  } else if (is_among(action, Action::kPixelLeft, Action::kPixelDown)) {
    const Size size = image_.size();
    Pixel pixel = wishes.pixel.value_or(Pixel{size.width / 2, size.height / 2});
    (action <= Action::kPixelRight ? pixel.x : pixel.y) += (action - Action::kPixelLeft) % 2 == 0 ? -1 : 1;
    if (Rect{0, 0, size.width, size.height}.contains(pixel.x, pixel.y)) wishes.pixel = pixel;
  } else {
    return handle_zoom(viewport_, action, wishes.pixel);
  }
  return true;
}

void FrameBufferPanel::ask_for_pixel(PanelContext& context) {
  const std::optional<Pixel> now = context.trace.wishes.pixel;
  context.prompt.ask({"Go to pixel", "X,Y from the top left", now ? fmt::format("{},{}", now->x, now->y) : "",
                      [this, &context](const std::string& text) {
                        const Pixel pixel = parse_pixel(fmt::to_string(fmt::join(split(text, ", "), ",")));
                        const Size size = shown_buffer(*context.trace.view(), look_.buffer).size();
                        if (pixel.x >= size.width || pixel.y >= size.height)
                          throw Error("the picture is {}x{}", size.width, size.height);
                        context.trace.wishes.pixel = pixel;
                        if (!viewport_.fits()) viewport_.centre_on_pixel(pixel);
                        context.ask(Action::kHistoryTab);
                      }});
}

ValueRange FrameBufferPanel::automatic_range(const FrameView& view) const {
  const Picture picture = buffer_picture(view, {.buffer = look_.buffer, .gamma = look_.gamma}, WithOverlay::kNo);
  return automatic_color_range(std::as_bytes(std::span(picture.pixels)));
}

void FrameBufferPanel::draw(PanelContext& context) {
  Inspection& trace = context.trace;
  const FrameView& view = *trace.view();
  draw_tools(context);
  trace.wishes.finishes = look_.buffer == ShownBuffer::kFinished;
  if (const std::pair now{trace.view(), look_}; std::exchange(shown_, now) != now)
    image_.load(buffer_picture(view, look_));
  trace.wishes.pixel_is_in_texture = view.drawn == SurfaceName::kTexture && look_.buffer == ShownBuffer::kDrawn;
  if (image_.size().width == 0 && view.after.state->screen() != Size())
    return placeholder("The window has no such buffer.");
  if (image_.size().width == 0) return placeholder("The title has not opened its window yet.");

  const bool has_legend = !legend(view.overlay.overlay()).empty();
  const float footer = ImGui::GetTextLineHeightWithSpacing() * (has_legend ? 2.0F : 1.0F);
  std::optional<Pixel> pointed;
  {
    const PictureView picture("picture", image_, viewport_, ImGui::GetContentRegionAvail() - ImVec2(0, footer));
    draw_outlines(context, picture);
    if (const std::optional<Pixel> pixel = picture.clicked()) {
      trace.wishes.pixel = pixel;
      context.ask(Action::kHistoryTab);
      const ScreenPosition centre{float(pixel->x) + 0.5F, float(pixel->y) + 0.5F};
      if (context.vertices) context.vertex = context.vertices->nearest(centre, 1 + em(0.6F) / viewport_.zoom());
    }
    if (trace.wishes.pixel) picture.mark(*trace.wishes.pixel);
    pointed = picture.hovered() ? picture.hovered() : trace.wishes.pixel;
  }
  if (has_legend) draw_legend(view.overlay.overlay(), trace.header().api);
  if (pointed && Rect{0, 0, image_.size().width, image_.size().height}.contains(pointed->x, pointed->y))
    return draw_value(view, look_, *pointed);
  text("Click a pixel for its history. The wheel zooms, a drag pans.", colors::kDim);
}

void FrameBufferPanel::draw_tools(PanelContext& context) {
  const FrameView& view = *context.trace.view();
  combo("##buffer", kBufferTitles, look_.buffer);
  tooltip(fmt::format("The buffer as of the selected call, or the finished frame (1 to 7). Draws now go to {}.",
                      view.drawn == SurfaceName::kFront  ? "the front buffer"
                      : view.drawn == SurfaceName::kBack ? "the back buffer"
                                                         : "a texture"));
  if (view.drawn == SurfaceName::kTexture && look_.buffer == ShownBuffer::kDrawn) {
    const Size size = view.after.state->size_of(view.drawn);
    ImGui::SameLine();
    text(fmt::format("Texture, {}x{}", size.width, size.height), colors::kLink);
  }
  if (look_.buffer == ShownBuffer::kDepth) draw_depth_range(view);
  if (look_.buffer < ShownBuffer::kDepth) {
    channel_buttons(look_.channels);
    ImGui::SameLine();
    look_.gamma ^= toggle("Gamma", look_.gamma, "Apply the title's gamma table");
    color_range_control(look_.color_range, [&] { return automatic_range(view); });
  }
  std::array<const char*, kOverlayNames.size()> overlays{};
  std::ranges::transform(kOverlayNames, overlays.begin(), &OverlayName::title);
  same_line_if_room(em(11.5F));
  combo("##overlay", overlays, context.trace.wishes.overlay);
  tooltip(fmt::format("{} (O)", explain(context.trace.wishes.overlay, context.trace.header().api)));
  zoom_buttons(viewport_);
  same_line_if_room(em(3));
  context.button("Save", Action::kSavePicture);
}

void FrameBufferPanel::draw_depth_range(const FrameView& view) {
  const Surface depths = view.after.state->surface(SurfaceName::kDepth);
  ValueRange range = look_.depth_range ? *look_.depth_range : automatic_depth_range(depths);
  if (range_control(range, whole_depth_range(depths).white)) look_.depth_range = range;
  if (toggle("Auto", !look_.depth_range, "Stretch the range over the depths that are there"))
    look_.depth_range = look_.depth_range ? std::nullopt : std::optional(whole_depth_range(depths));
}

}  // namespace glidetrace::inspector
