#include "backend/window/x11/canvas.h"

#include <X11/Xutil.h>
#include <X11/extensions/shape.h>
#include <cairo-xlib.h>

#include <span>

namespace glidetrace::x11 {
namespace {

constexpr long kCoverEvents = ExposureMask | StructureNotifyMask | FocusChangeMask;
constexpr long kTopLevelEvents = kCoverEvents | KeyPressMask | KeyReleaseMask | ButtonPressMask | ButtonReleaseMask |
                                 PointerMotionMask | EnterWindowMask | LeaveWindowMask;

Visual* default_visual(const Connection& x) { return XDefaultVisual(x.get(), XDefaultScreen(x.get())); }

// Nothing is taken from the parent, which may have 256 colours or an alpha channel.
Window create_window(const Connection& x, Window parent, Size size) {
  const int screen = XDefaultScreen(x.get());
  const bool is_cover = parent != x.root();
  XSetWindowAttributes attributes{.background_pixel = XBlackPixel(x.get(), screen),
                                  .event_mask = is_cover ? kCoverEvents : kTopLevelEvents,
                                  .override_redirect = is_cover ? True : False,
                                  .colormap = XDefaultColormap(x.get(), screen)};
  return XCreateWindow(x.get(), parent, 0, 0, size.width, size.height, 0, XDefaultDepth(x.get(), screen), InputOutput,
                       default_visual(x), CWBackPixel | CWBorderPixel | CWEventMask | CWOverrideRedirect | CWColormap,
                       &attributes);
}

void introduce_to_window_manager(const Connection& x, Window window) {
  std::string name = "glidetrace";
  XClassHint kind{name.data(), name.data()};
  XWMHints hints{.flags = InputHint, .input = True};
  XSetWMProperties(x.get(), window, nullptr, nullptr, nullptr, 0, nullptr, &hints, &kind);
  Atom close = x.atom("WM_DELETE_WINDOW");
  XSetWMProtocols(x.get(), window, &close, 1);
}

void paint_sprite(const PlacedSprite& pointer, int y, int left, std::span<uint32_t> row) {
  const Sprite& sprite = pointer.sprite;
  const Rect area = pointer.area();
  const Rect part = area & Rect{left, y, left + int(row.size()), y + 1};
  for (int x = part.left; !part.empty() && x < part.right; ++x) {
    const size_t cross_color = x == pointer.place.x || y == pointer.place.y ? sprite.colors.size() - 1 : 0;
    const size_t color = sprite.is_cross ? cross_color : sprite.pixels[y - area.top][x - area.left];
    if (color != 0) row[x - left] = sprite.colors[color % sprite.colors.size()];
  }
}

}  // namespace

Rect PlacedSprite::area() const {
  const Pixel corner{place.x - sprite.hot_spot.x, place.y - sprite.hot_spot.y};
  return sprite.is_cross ? kAnywhere : Rect{corner.x, corner.y, corner.x + Sprite::kSide, corner.y + Sprite::kSide};
}

Canvas::Canvas(const Connection& x, Window parent, Size size, const std::string& caption)
    : x_(x),
      parent_(parent),
      size_(size),
      id_(create_window(x, parent, size)),
      window_(cairo_xlib_surface_create(x.get(), id_, default_visual(x), size.width, size.height),
              cairo_surface_destroy) {
  if (is_cover()) {
    XShapeCombineRectangles(x_.get(), id_, ShapeInput, 0, 0, nullptr, 0, ShapeSet, Unsorted);
    XSelectInput(x_.get(), parent_, StructureNotifyMask);
  } else {
    introduce_to_window_manager(x_, id_);
  }
  set_caption(caption);
  XMapWindow(x_.get(), id_);
}

Canvas::~Canvas() {
  image_.reset();
  window_.reset();
  if (is_cover()) XSelectInput(x_.get(), parent_, NoEventMask);
  XDestroyWindow(x_.get(), id_);
}

void Canvas::set_caption(const std::string& caption) const {
  for (const char* property : {"WM_NAME", "_NET_WM_NAME"}) {
    XChangeProperty(x_.get(), id_, x_.atom(property), x_.atom("UTF8_STRING"), 8, PropModeReplace,
                    reinterpret_cast<const unsigned char*>(caption.data()), static_cast<int>(caption.size()));
  }
}

void Canvas::resize(Size size) const {
  if (size != size_) XResizeWindow(x_.get(), id_, size.width, size.height);
}

void Canvas::note_size(Size size) {
  size_ = size;
  cairo_xlib_surface_set_size(window_.get(), size.width, size.height);
}

void Canvas::hide_pointer() const {
  const char no_bits = 0;
  const Pixmap blank = XCreateBitmapFromData(x_.get(), id_, &no_bits, 1, 1);
  XColor black{};
  const Cursor cursor = XCreatePixmapCursor(x_.get(), blank, blank, &black, &black, 0, 0);
  XDefineCursor(x_.get(), id_, cursor);
  XFreeCursor(x_.get(), cursor);
  XFreePixmap(x_.get(), blank);
}

void Canvas::load(const SharedPicture& picture, const std::optional<PlacedSprite>& pointer, const Rect& part) {
  const auto [width, height] = picture.size;
  if (!image_ || cairo_image_surface_get_width(image_.get()) != width ||
      cairo_image_surface_get_height(image_.get()) != height) {
    // It is in shared memory where the server can do that.
    image_.reset(cairo_surface_create_similar_image(window_.get(), CAIRO_FORMAT_RGB24, width, height));
  }
  cairo_surface_flush(image_.get());
  unsigned char* const data = cairo_image_surface_get_data(image_.get());
  const ptrdiff_t stride = cairo_image_surface_get_stride(image_.get());
  for (int y = part.top; data != nullptr && y < part.bottom; ++y) {
    const uint8_t* from = &picture.rgb[sizeof(Rgb) * (size_t(y) * size_t(width) + size_t(part.left))];
    const std::span row(reinterpret_cast<uint32_t*>(data + y * stride) + part.left, size_t(part.width()));
    for (uint32_t& pixel : row) {
      pixel = uint32_t{from[0]} << 16 | uint32_t{from[1]} << 8 | from[2];
      from += sizeof(Rgb);
    }
    if (pointer) paint_sprite(*pointer, y, part.left, row);
  }
  cairo_surface_mark_dirty(image_.get());
}

void Canvas::draw(const SharedPicture& picture, const std::optional<PlacedSprite>& pointer, const Rect& changed) {
  const Rect area = fit_into(picture.size, size_);
  const Rect whole{0, 0, picture.size.width, picture.size.height};
  const Rect part = image_ ? changed & whole : whole;
  if (area.empty() || part.empty()) return;
  load(picture, pointer, part);
  const std::unique_ptr<cairo_t, decltype(&cairo_destroy)> owned(cairo_create(window_.get()), cairo_destroy);
  cairo_t* const pen = owned.get();
  cairo_set_operator(pen, CAIRO_OPERATOR_SOURCE);

  // The bars leave the picture's place out, or it would flicker.
  cairo_set_fill_rule(pen, CAIRO_FILL_RULE_EVEN_ODD);
  cairo_rectangle(pen, 0, 0, size_.width, size_.height);
  cairo_rectangle(pen, area.left, area.top, area.width(), area.height());
  cairo_fill(pen);

  // A filter spreads a pixel to its neighbours.
  const Rect spread = Rect{part.left - 1, part.top - 1, part.right + 1, part.bottom + 1} & whole;
  const auto column = [&](int x) { return area.left + x * area.width() / whole.right; };
  const auto row = [&](int y) { return area.top + y * area.height() / whole.bottom; };
  const Rect shown =
      Rect{column(spread.left), row(spread.top), column(spread.right) + 1, row(spread.bottom) + 1} & area;
  cairo_rectangle(pen, shown.left, shown.top, shown.width(), shown.height());
  cairo_translate(pen, area.left, area.top);
  cairo_scale(pen, double(area.width()) / picture.size.width, double(area.height()) / picture.size.height);
  cairo_set_source_surface(pen, image_.get(), 0, 0);
  cairo_pattern_set_extend(cairo_get_source(pen), CAIRO_EXTEND_PAD);
  cairo_pattern_set_filter(cairo_get_source(pen),
                           area.width() < picture.size.width ? CAIRO_FILTER_BILINEAR : CAIRO_FILTER_NEAREST);
  cairo_fill(pen);
  cairo_surface_flush(window_.get());
  // With a slow server, pictures are skipped and none queue up.
  XSync(x_.get(), False);
}

}  // namespace glidetrace::x11
