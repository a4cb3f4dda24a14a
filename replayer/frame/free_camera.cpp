#include "replayer/frame/free_camera.h"

#include <cmath>

#include "format/base/text.h"
#include "replayer/frame/lines.h"

namespace glidetrace {
namespace {

using Vector = std::array<float, 3>;

constexpr float kNearPlane = 1.0F / 200;  // of the scene's distance
constexpr float kFrustumLength = 0.25F;   // likewise
constexpr float kFarthestPixel = 16384;
constexpr Color kBackdrop{24, 28, 33};
constexpr Rgb kSelectedEdge{255, 230, 40}, kOtherEdge{120, 200, 220}, kFrustumEdge{235, 235, 235};

void turn(float& a, float& b, float angle) {
  const float cosine = std::cos(angle), sine = std::sin(angle);
  b = std::exchange(a, a * cosine - b * sine) * sine + b * cosine;
}

// A corner in front of the free camera.
struct EyeCorner {
  Vector position;
  Attributes values{};

  EyeCorner toward(const EyeCorner& other, float share) const {
    EyeCorner result = *this;
    const auto between = [&](float a, float b) { return a + share * (b - a); };
    std::ranges::transform(position, other.position, result.position.begin(), between);
    std::ranges::transform(values, other.values, result.values.begin(), between);
    return result;
  }
};

void clip_to_planes(std::vector<EyeCorner>& polygon, std::initializer_list<std::array<float, 4>> planes) {
  for (const auto& plane : planes) {
    const auto inside = [&](const EyeCorner& c) {
      return c.position[0] * plane[0] + c.position[1] * plane[1] + c.position[2] * plane[2] + plane[3];
    };
    if (std::ranges::all_of(polygon, [&](const EyeCorner& each) { return inside(each) >= 0; })) continue;
    std::vector<EyeCorner> kept;
    for (size_t i = 0; i < polygon.size(); ++i) {
      const EyeCorner &from = polygon[i], &to = polygon[(i + 1) % polygon.size()];
      if (inside(from) >= 0) kept.push_back(from);
      if (!(inside(from) * inside(to) < 0)) continue;
      // From the end that is nearer to the plane, whose digits a far one would swamp.
      const auto [start, end] = std::minmax(
          from, to, [&](const EyeCorner& a, const EyeCorner& b) { return std::abs(inside(a)) < std::abs(inside(b)); });
      kept.push_back(start.toward(end, inside(start) / (inside(start) - inside(end))));
    }
    polygon = std::move(kept);
  }
}

// To the near plane, and to a pyramid a little wider than the picture.
void clip_to_view(std::vector<EyeCorner>& polygon, Size size) {
  constexpr float kSide = 0.9F;
  const float up = kSide * std::min(float(size.width) / float(size.height), 1.0F);
  clip_to_planes(polygon,
                 {{0, 0, -1, -kNearPlane}, {kSide, 0, -1, 0}, {-kSide, 0, -1, 0}, {0, up, -1, 0}, {0, -up, -1, 0}});
}

bool is_in_sight(float distance) { return distance > 1e-6F && distance < 1e9F; }

// Finds the scene. Its distance is the geometric mean over its corners.
class RangeFinder final : public Watcher {
 public:
  explicit RangeFinder(Gpu& gpu) : gpu_(gpu) {}

  void see(const WatchedTriangle& triangle) override {
    if (triangle.goes_to_texture()) return;
    const std::optional<Frustum> frustum = frustum_of(triangle);
    Range& range = ranges_[frustum];
    if (frustum) frustums_.add(*frustum, triangle);
    if (frustum && range.viewport.empty()) range.viewport = gpu_.clip_window();
    for (size_t corner = 0; corner < 3 && is_in_sight(triangle.distance(corner)); ++corner) {
      range.log_sum += std::log(triangle.distance(corner));
      ++range.corners;
    }
  }

  Scene scene() {
    const std::optional<Frustum> frustum = frustums_.of_scene();
    const auto& [log_sum, corners, viewport] = ranges_[frustum];
    return {corners > 0 ? static_cast<float>(std::exp(log_sum / corners)) : 1, frustum, viewport};
  }

 private:
  struct Range {
    double log_sum = 0;
    double corners = 0;
    Rect viewport;
  };

  Gpu& gpu_;
  FrustumCount frustums_;
  std::map<std::optional<Frustum>, Range> ranges_;
};

// Between what the title's camera sees and what one of 90 degrees across would have to, for the same picture.
class Lens {
 public:
  Lens(const Scene& scene, Size size) {
    if (!scene.frustum || scene.viewport.empty()) return;
    const auto [left, right, bottom, top] = *scene.frustum;
    const Rect& port = scene.viewport;
    const Vector middle = unprojected({float(port.left + port.right) / 2, float(port.top + port.bottom) / 2}, 1, size);
    const float half_width = float(size.width) / 2;
    zoom_ = {float(port.width()) / half_width / (right - left), float(port.height()) / half_width / (top - bottom)};
    shift_ = {middle[0] - zoom_[0] * (left + right) / 2, middle[1] - zoom_[1] * (bottom + top) / 2};
  }

  Vector to_standard(const Vector& at) const {
    return {at[0] * zoom_[0] - at[2] * shift_[0], at[1] * zoom_[1] - at[2] * shift_[1], at[2]};
  }
  Vector from_standard(const Vector& at) const {
    return {(at[0] + at[2] * shift_[0]) / zoom_[0], (at[1] + at[2] * shift_[1]) / zoom_[1], at[2]};
  }

 private:
  std::array<float, 2> zoom_{1, 1};
  std::array<float, 2> shift_{};
};

// Draws each triangle on the Gpu's sheet, as the camera sees it.
class Reprojector final : public Watcher {
 public:
  Reprojector(Gpu& gpu, const Camera& camera, const Scene& scene, Size size)
      : gpu_(gpu),
        camera_(camera),
        scene_(scene),
        lens_(scene, size),
        size_(size),
        edges_(size_t(size.width) * size_t(size.height)) {}

  // For the triangles that follow. Null for none.
  void set_edge_color(const Rgb* color) { edge_color_ = color; }

  void see(const WatchedTriangle& triangle) override {
    polygon_.clear();
    const std::optional<Frustum> frustum = frustum_of(triangle);
    if (frustum != scene_.frustum && is_parallel_to_screen(triangle)) {
      take_as_flat(triangle);
    } else if (!take_as_solid(triangle, frustum.has_value())) {
      return;
    }
    for (EyeCorner& each : polygon_) each.position = to_camera(each.position);
    project_polygon();
    triangle.draw_on_sheet(projected_);
  }

  // With the edges, and the title's field of view.
  Picture picture(const Surface& sheet) {
    edge_color_ = &kFrustumEdge;
    const float half_height = static_cast<float>(size_.height) / static_cast<float>(size_.width);
    constexpr std::array<float, 5> kAround{-kFrustumLength, -kFrustumLength, kFrustumLength, kFrustumLength,
                                           -kFrustumLength};
    const auto far_corner = [&](size_t i) {
      return EyeCorner{
          to_camera(lens_.from_standard({kAround[i], kAround[(i + 1) % 4] * half_height, -kFrustumLength}))};
    };
    for (size_t i = 0; i < 4; ++i) {
      polygon_ = {{to_camera({})}, far_corner(i), far_corner(i + 1)};
      project_polygon();
    }
    Picture result = to_picture(sheet);
    for (size_t i = 0; i < edges_.size(); ++i) result.pixels[i] = edges_[i] != nullptr ? *edges_[i] : result.pixels[i];
    return result;
  }

 private:
  // What is no part of the scene lies on the end of the title's frustum, as far as it is seen.
  void take_as_flat(const WatchedTriangle& triangle) {
    for (size_t corner = 0; corner < 3; ++corner)
      polygon_.push_back({{triangle.position(corner).x, triangle.position(corner).y}, triangle.attributes(corner)});
    const auto [left, top, right, bottom] = gpu_.clip_window();
    clip_to_planes(
        polygon_,
        {{1, 0, 0, -float(left)}, {0, 1, 0, -float(top)}, {-1, 0, 0, float(right)}, {0, -1, 0, float(bottom)}});
    for (EyeCorner& each : polygon_)
      each.position = lens_.from_standard(unprojected({each.position[0], each.position[1]}, kFrustumLength, size_));
  }

  // In units of the scene's distance. Returns false if it is out of reach.
  bool take_as_solid(const WatchedTriangle& triangle, bool has_true_place) {
    const auto is_in_reach = [](float coordinate) { return std::abs(coordinate) < 1e9F; };
    for (size_t corner = 0; corner < 3; ++corner) {
      Vector position = eye_position(triangle, corner, gpu_.state().screen());
      for (float& coordinate : position) coordinate /= scene_.distance;
      if (has_true_place ? !std::ranges::all_of(position, is_in_reach) : !is_in_sight(triangle.distance(corner)))
        return false;
      polygon_.push_back({has_true_place ? position : lens_.from_standard(position), triangle.attributes(corner)});
    }
    return true;
  }

  Vector to_camera(Vector at) const {
    at[2] += 1;
    for (size_t axis = 0; axis < at.size(); ++axis) at[axis] -= camera_.shift[axis];
    turn(at[2], at[0], camera_.yaw);
    turn(at[1], at[2], camera_.pitch);
    at[2] -= camera_.distance;
    return lens_.to_standard(at);
  }

  // Clips `polygon_`, puts it on the screen as `projected_`, and draws its edges.
  void project_polygon() {
    clip_to_view(polygon_, size_);
    projected_.clear();
    const float half_width = static_cast<float>(size_.width) / 2;
    const float half_height = static_cast<float>(size_.height) / 2;
    for (const auto& [position, values] : polygon_) {
      // Rounding may have left a corner outside the view, or without a number.
      const float q = 1 / std::fmax(-position[2], kNearPlane);
      const auto snapped = [](float coordinate) {
        return std::nearbyint(std::fmin(std::fmax(coordinate, -kFarthestPixel), kFarthestPixel) * 16) / 16;
      };
      projected_.push_back(
          {{snapped(half_width + position[0] * q * half_width), snapped(half_height - position[1] * q * half_width)},
           q * kNearPlane,
           values});
    }
    for (size_t i = 0; edge_color_ != nullptr && i < projected_.size(); ++i) {
      for_each_pixel_on(projected_[i].position, projected_[(i + 1) % projected_.size()].position,
                        {0, 0, size_.width, size_.height},
                        [&](int x, int y) { edges_[size_t(y) * size_t(size_.width) + size_t(x)] = edge_color_; });
    }
  }

  Gpu& gpu_;
  Camera camera_;
  Scene scene_;
  Lens lens_;
  Size size_;
  std::vector<const Rgb*> edges_;
  const Rgb* edge_color_ = nullptr;
  std::vector<EyeCorner> polygon_;
  std::vector<MovedCorner> projected_;
};

// Plays up to a record with nothing culled. `before` is given the number of each.
template <class Before>
void play_unculled(Gpu& gpu, Watcher& watcher, const ViewRequest& request, size_t last, const Interrupt& interrupt,
                   Before before) {
  const RecordedFrame& frame = *request.frame;
  Edits edits = request.edits;
  for (const std::string_view edit : split(explainer(frame.api()).vocabulary().no_culling, " "))
    edits.push_back({{}, StateChange::parse(*frame.start.state, edit)});
  FramePlay play(gpu, frame, edits, interrupt);
  const Watching watching(gpu, watcher);
  for (size_t record = 0; record <= last; ++record) {
    before(record);
    play.play(record, frame.calls[record]);
  }
}

}  // namespace

void Camera::pan(float right, float up) {
  Vector step{-right * distance, -up * distance, 0};
  turn(step[1], step[2], -pitch);
  turn(step[2], step[0], -yaw);
  for (size_t axis = 0; axis < shift.size(); ++axis) shift[axis] += step[axis];
}

Picture FreeCamera::draw(const ViewRequest& request, const Camera& camera, const Interrupt& interrupt) {
  if (measured_frame_ != request.frame->number) {
    RangeFinder finder(*gpu_);
    gpu_->divert({}, kBackdrop);
    play_unculled(*gpu_, finder, request, request.frame->last_record(), interrupt, [](size_t /*record*/) {});
    scene_ = finder.scene();
    screen_ = gpu_->state().screen();
    measured_frame_ = request.frame->number;
  }
  if (screen_.width == 0) return {};
  Reprojector reprojector(*gpu_, camera, scene_, screen_);
  gpu_->divert(screen_, kBackdrop);
  const Rgb* const other = request.overlay == Overlay::kWireframe ? &kOtherEdge : nullptr;
  play_unculled(*gpu_, reprojector, request, request.records.last, interrupt, [&](size_t record) {
    reprojector.set_edge_color(request.records.contains(record) ? &kSelectedEdge : other);
  });
  return reprojector.picture(gpu_->sheet());
}

}  // namespace glidetrace
