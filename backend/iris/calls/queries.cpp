// What a program can ask.
#include "backend/iris/calls/context.h"

namespace glidetrace::iris {
namespace {

int32_t describe(const Board& board, Inquiry inquiry) {
  constexpr int kPixelsPerMetre = 3780;
  switch (inquiry) {
    using enum Inquiry;
    case kGD_XPMAX: return board.screen.width;
    case kGD_YPMAX: return board.screen.height;
    case kGD_XMMAX: return board.screen.width * 1000 / kPixelsPerMetre;
    case kGD_YMMAX: return board.screen.height * 1000 / kPixelsPerMetre;
    case kGD_ZMIN: return kNearestZ;
    case kGD_ZMAX: return kFarthestZ;
    case kGD_BITS_NORM_SNG_CMODE:
    case kGD_BITS_NORM_DBL_CMODE: return 12;
    case kGD_BITS_NORM_ZBUFFER: return 24;
    case kGD_BITS_PUP_SNG_CMODE:
    case kGD_BITS_CURSOR: return 2;
    case kGD_CROSSHAIR_CINDEX: return 3;
    case kGD_BITS_NORM_SNG_RED:
    case kGD_BITS_NORM_SNG_GREEN:
    case kGD_BITS_NORM_SNG_BLUE:
    case kGD_BITS_NORM_SNG_ALPHA:
    case kGD_BITS_NORM_DBL_RED:
    case kGD_BITS_NORM_DBL_GREEN:
    case kGD_BITS_NORM_DBL_BLUE:
    case kGD_BITS_NORM_DBL_ALPHA:
    case kGD_BITS_NORM_SNG_MMAP:
    case kGD_BITS_NORM_DBL_MMAP:
    case kGD_BITS_OVER_SNG_CMODE:
    case kGD_BITS_UNDR_SNG_CMODE:
    case kGD_BITS_STENCIL:
    case kGD_NURBS_ORDER:
    case kGD_TRIMCURVE_ORDER: return 8;
    case kGD_BITS_ACBUF:
    case kGD_BITS_ACBUF_HW: return 16;
    case kGD_NBLINKS: return ColorMaps::kMaxBlinks;
    case kGD_NMMAPS: return ColorMaps::kSmallMaps;
    case kGD_NVERTEX_POLY: return 256;
    case kGD_TIMERHZ: return kRetracesPerSecond;
    case kGD_CLIPPLANES: return kMaxClipPlanes;
    case kGD_OVERUNDER_SHARED:
    case kGD_DITHER:
    case kGD_PUP_TO_OVERUNDER:
    case kGD_STEREO:
    case kGD_SCRNTYPE:
    case kGD_TEXTPORT:
    case kGD_FRAMEGRABBER:
    case kGD_DBBOX:
    case kGD_ALPHA_OVERUNDER:
    case kGD_MUXPIPES:
    case kGD_MULTISAMPLE: return 0;
    default: return 1;
  }
}

int32_t describe_font(const Font& font, const Call& call) {
  int64_t answer = function_of(call) == Function::getheight ? font.height : 0;
  for (const std::byte letter : call.data[0])
    answer += size_t(letter) < font.glyphs.size() ? font.glyphs[size_t(letter)].advance : 0;
  for (const Glyph& glyph : font.glyphs) {
    if (function_of(call) == Function::getdescender && glyph.height > 0)
      answer = std::max<int64_t>(answer, -glyph.bottom);
  }
  return static_cast<int32_t>(answer);
}

// Its sides have changed places while it is empty.
void put_screen_box(const Context& context) {
  const Rect& box = context.modes().screen_box.touched;
  const auto [x, y] = context.window().origin();
  if (box.empty()) return context.put(context.window().size.width, -1, context.window().size.height, -1);
  context.put(box.left - x, box.right - 1 - x, y - (box.bottom - 1), y - box.top);
}

void put_outputs(const Context& context, const Call& call) {
  const Window& window = context.window();
  const Modes& modes = window.modes;
  const WindowSettings& settings = modes.settings;
  const auto put_color = [&](Color color) { context.put(color.r, color.g, color.b); };
  const auto put_sides = [&](const auto& sides) { context.put(sides.left, sides.right, sides.bottom, sides.top); };
  switch (function_of(call)) {
    case Function::getsize: return context.put(window.size.width, window.size.height);
    case Function::getorigin: return context.put(window.x, window.y);
    case Function::gRGBcolor:
      return context.put(int(modes.pen().rgba[0]), int(modes.pen().rgba[1]), int(modes.pen().rgba[2]));
    case Function::gRGBmask: return put_color(from_abgr(modes.pen().rgba_mask));
    case Function::getmcolor:
      return put_color(from_abgr(context.machine.maps.entry(
          modes.layer(), map_entry(context.machine, window, modes.layer(), call.arguments[0]))));
    case Function::getgpos: return append_value(context.output, modes.graphics_position.clip);
    case Function::getcpos:
      return context.put(modes.character_position.x + window.screen_origin().x,
                         modes.character_position.y + window.screen_origin().y);
    case Function::getmatrix: return append_value(context.output, modes.transforms.current().top);
    case Function::getviewport: return put_sides(settings.viewport);
    case Function::getscrmask: return put_sides(settings.scrmask);
    case Function::getscrbox: return put_screen_box(context);
    case Function::getdepth: return context.put(settings.lsetdepth.znear >> 8, settings.lsetdepth.zfar >> 8);
    case Function::getnurbsproperty: return context.put(modes.nurbs[call.arguments[0]]);
    default: return;
  }
}

Word ask_window(const Context& context, const Call& call) {
  const Machine& machine = context.machine;
  const Window& window = context.window();
  const WindowSettings& settings = window.modes.settings;
  const Pen& pen = window.modes.pen();
  const bool is_double = window.configuration.is_double[window.modes.layer_number()];
  switch (function_of(call)) {
    case Function::windepth: {
      const Window* other = machine.find_window(whole(call, 0));
      return other != nullptr ? machine.windows.data() + machine.windows.size() - other : 0;
    }
    case Function::getplanes: return window.configuration.planes_of(window.modes.layer());
    case Function::getbuffer:
      return (is_double ? (pen.draws_back ? 1 : 0) | (pen.draws_front ? 2 : 0) : 0) |
             (settings.zdraw.enable != 0 ? 4 : 0);
    case Function::getdisplaymode:
      if (window.draws_rgb()) return is_double ? DisplayMode::kDMRGBDOUBLE : DisplayMode::kDMRGB;
      return is_double ? DisplayMode::kDMDOUBLE : DisplayMode::kDMSINGLE;
    case Function::getdrawmode: return settings.drawmode.mode;
    case Function::getcolor:
    case Function::getshade: return std::lround(pen.index);
    case Function::getwritemask: return pen.index_mask & window.configuration.bits_of(window.modes.layer());
    case Function::getmap: return window.configuration.is_multimap ? machine.maps.small_map : 0;
    case Function::getcmmode: return !window.configuration.is_multimap;
    case Function::getsm: return settings.shademodel.model;
    case Function::getbackface: return settings.backface.enable != 0;
    case Function::getpattern: return settings.setpattern.index;
    case Function::getlstyle: return settings.setlinestyle.index;
    case Function::getlsrepeat: return settings.lsrepeat.factor;
    case Function::getlwidth: return settings.linewidth.width;
    case Function::getlsbackup: return settings.lsbackup.enable != 0;
    case Function::getresetls: return settings.resetls.enable != 0;
    case Function::getfont: return settings.font.index;
    case Function::getmmode: return window.modes.transforms.mode;
    case Function::getzbuffer: return settings.zbuffer.enable != 0;
    case Function::getdcm: return settings.depthcue.enable != 0;
    case Function::gethitcode: return machine.collector.hit_code;
    default: return put_outputs(context, call), 0;
  }
}

}  // namespace

uint32_t run_query(const Context& context, const Call& call) {
  const Machine& machine = context.machine;
  switch (function_of(call)) {
    case Function::getgdesc: return uint32_t(describe(machine.board, static_cast<Inquiry>(call.arguments[0])));
    case Function::gversion: return append(context.output, text_bytes("GL4DVGX-3.3")), 0;
    case Function::ismex: return 1;
    case Function::winget:
    case Function::winattach: return uint32_t(machine.open ? machine.window()->id : -1);
    case Function::getheight:
    case Function::getdescender:
    case Function::strwidth: return uint32_t(describe_font(machine.font(), call));
    case Function::getmonitor:
    case Function::getothermonitor: return uint32_t(Monitor::kHZ60);
    case Function::getvideo:
    case Function::qcontrol: return UINT32_MAX;
    case Function::dglopen: return 1;
    case Function::scrnattach:
    case Function::scrnselect: return call.arguments[0] == 0 ? 0 : UINT32_MAX;
    default: return ask_window(context, call).bits();
  }
}

}  // namespace glidetrace::iris
