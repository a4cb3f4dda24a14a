#include "replayer/frame/free_camera.h"

#include <cmath>

#include "replayer/frame/lines.h"

namespace glidetrace {
namespace {

using Vector = std::array<float, 3>;

constexpr float kNearPlane = 1.0F / 200;  // of the scene's distance
constexpr uint16_t kBackdrop565 = 0x18E4;
constexpr Rgb kSelectedEdge{255, 230, 40}, kOtherEdge{120, 200, 220}, kFrustumEdge{235, 235, 235};

void turn(float& a, float& b, float angle) {
  const float cosine = std::cos(angle), sine = std::sin(angle);
  b = std::exchange(a, a * cosine - b * sine) * sine + b * cosine;
}

}  // namespace

// A corner in front of the free camera. Its texture coordinates are multiplied by w again.
struct EyeCorner {
  Vector position;
  std::array<float, kIteratorCount> values{};

  EyeCorner toward(const EyeCorner& other, float share) const {
    EyeCorner result = *this;
    const auto between = [&](float a, float b) { return a + share * (b - a); };
    std::ranges::transform(position, other.position, result.position.begin(), between);
    std::ranges::transform(values, other.values, result.values.begin(), between);
    return result;
  }
};

namespace {

// To the near plane, and to a pyramid a little wider than the picture.
void clip_to_view(std::vector<EyeCorner>& polygon) {
  constexpr float kSide = 0.9F;
  constexpr std::array<std::array<float, 4>, 5> kPlanes{
      {{0, 0, -1, -kNearPlane}, {kSide, 0, -1, 0}, {-kSide, 0, -1, 0}, {0, kSide, -1, 0}, {0, -kSide, -1, 0}}};
  for (const auto& plane : kPlanes) {
    const auto inside = [&](const EyeCorner& c) {
      return c.position[0] * plane[0] + c.position[1] * plane[1] + c.position[2] * plane[2] + plane[3];
    };
    if (std::ranges::all_of(polygon, [&](const EyeCorner& each) { return inside(each) >= 0; })) continue;
    std::vector<EyeCorner> kept;
    for (size_t i = 0; i < polygon.size(); ++i) {
      const EyeCorner &from = polygon[i], &to = polygon[(i + 1) % polygon.size()];
      if (inside(from) >= 0) kept.push_back(from);
      if (inside(from) * inside(to) < 0) kept.push_back(from.toward(to, inside(from) / (inside(from) - inside(to))));
    }
    polygon = std::move(kept);
  }
}

}  // namespace

// Takes the place of a rasteriser. Without a camera it only measures how far away the scene is.
class Reprojector final : public Rasterizer {
 public:
  Reprojector(const Machine& machine, const RasterOptions& options)
      : machine_(machine), next_(make_rasterizer(options)) {}

  void start_measuring() {
    next_->finish();
    camera_.reset();
    log_sum_ = corners_ = 0;
  }
  float scene_distance() const { return corners_ > 0 ? static_cast<float>(std::exp(log_sum_ / corners_)) : 1; }

  void start_drawing(const Camera& camera, float scene_distance, Size size) {
    next_->finish();
    camera_ = camera;
    unit_ = scene_distance;
    color_ = depth_ = PixelBuffer(size);
    edges_.assign(size_t(size.width) * size_t(size.height), nullptr);
    for (int y = 0; y < size.height; ++y) {
      std::ranges::fill(color_.row(y), kBackdrop565);
      std::ranges::fill(depth_.row(y), 0xFFFF);
    }
  }
  // For the triangles that follow. Null for none.
  void set_edge_color(const Rgb* color) { edge_color_ = color; }

  Picture picture() {
    next_->finish();
    edge_color_ = &kFrustumEdge;
    const float half_height = static_cast<float>(color_.size().height) / static_cast<float>(color_.size().width);
    constexpr std::array<float, 5> kAround{-0.25F, -0.25F, 0.25F, 0.25F, -0.25F};
    const auto far_corner = [&](size_t i) {
      return EyeCorner{to_camera({kAround[i], kAround[(i + 1) % 4] * half_height, -0.25F})};
    };
    for (size_t i = 0; i < 4; ++i) {
      polygon_ = {{to_camera({})}, far_corner(i), far_corner(i + 1)};
      project_polygon();
    }
    Picture result = to_picture(color_);
    for (size_t i = 0; i < edges_.size(); ++i) result.pixels[i] = edges_[i] != nullptr ? *edges_[i] : result.pixels[i];
    return result;
  }

  void bind(const Pipeline& pipeline, std::span<const Tmu> tmus, Target /*target*/) override {
    original_ = pipeline;
    if (!camera_) return;
    Pipeline& p = pipeline_ = pipeline;
    const bool is_solid = pipeline.aux_write == AuxWrite::kDepth || pipeline.destination_factor == BlendFactor::kZero;
    p.clip = color_.bounds();
    p.upside_down = p.compare_to_bias = p.has_destination_alpha = false;
    p.iterates_w = true;
    p.depth = DepthSource::kW;
    p.depth_test = Compare::kLessEqual;
    p.depth_bias = is_solid ? 0 : -8;  // Later passes lie on the first.
    p.aux_write = is_solid ? AuxWrite::kDepth : AuxWrite::kNone;
    p.fog = FogSource::kNone;
    next_->bind(p, tmus, {&color_, &depth_});
  }

  void draw(const Corner& a, const Corner& b, const Corner& c) override {
    polygon_.clear();
    for (const Corner* corner : {&a, &b, &c}) {
      Vector position = eye_position(original_, machine_.buffers.size(), *corner);
      const float w = -position[2];
      if (!(w > 1e-6F && w < 1e9F)) return;
      log_sum_ += std::log(w);
      ++corners_;
      if (!camera_) continue;
      for (float& coordinate : position) coordinate /= unit_;
      EyeCorner& moved = polygon_.emplace_back(EyeCorner{to_camera(position), corner->values});
      for (float& value : std::span(moved.values).subspan(kFirstTmuIterator)) value *= w;
    }
    project_polygon();
    for (size_t i = 1; i + 1 < projected_.size(); ++i) next_->draw(projected_[0], projected_[i], projected_[i + 1]);
  }

  void clear(const Clear& /*clear*/) override {}
  void forget_texels(int tmu, uint32_t address, uint32_t size) override { next_->forget_texels(tmu, address, size); }
  PixelCounts finish() override { return next_->finish(); }

 private:
  Vector to_camera(Vector at) const {
    at[2] += 1;
    for (size_t axis = 0; axis < at.size(); ++axis) at[axis] -= camera_->shift[axis];
    turn(at[2], at[0], camera_->yaw);
    turn(at[1], at[2], camera_->pitch);
    at[2] -= camera_->distance;
    return at;
  }

  // Clips `polygon_`, puts it on the screen as `projected_`, and draws its edges.
  void project_polygon() {
    clip_to_view(polygon_);
    projected_.clear();
    const float half_width = static_cast<float>(color_.size().width) / 2;
    const float half_height = static_cast<float>(color_.size().height) / 2;
    for (const auto& [position, values] : polygon_) {
      const float q = -1 / position[2];
      const auto snapped = [](float coordinate) { return std::nearbyint(coordinate * 16) / 16; };
      Corner& corner = projected_.emplace_back(Corner{values, snapped(half_width + position[0] * q * half_width),
                                                      snapped(half_height - position[1] * q * half_width)});
      corner.values[kW] = q * kNearPlane;
      for (float& value : std::span(corner.values).subspan(kFirstTmuIterator)) value *= q * kNearPlane;
    }
    for (size_t i = 0; edge_color_ != nullptr && i < projected_.size(); ++i) {
      const Corner &from = projected_[i], &to = projected_[(i + 1) % projected_.size()];
      for_each_pixel_on({from.x, from.y}, {to.x, to.y}, color_.bounds(), [&](int x, int y) {
        edges_[size_t(y) * size_t(color_.size().width) + size_t(x)] = edge_color_;
      });
    }
  }

  const Machine& machine_;
  std::optional<Camera> camera_;
  float unit_ = 1;
  double log_sum_ = 0;
  double corners_ = 0;
  Pipeline original_;
  Pipeline pipeline_;
  PixelBuffer color_;
  PixelBuffer depth_;
  std::vector<const Rgb*> edges_;
  const Rgb* edge_color_ = nullptr;
  std::vector<EyeCorner> polygon_;
  std::vector<Corner> projected_;
  std::unique_ptr<Rasterizer> next_;
};

void Camera::pan(float right, float up) {
  Vector step{-right * distance, -up * distance, 0};
  turn(step[1], step[2], -pitch);
  turn(step[2], step[0], -yaw);
  for (size_t axis = 0; axis < shift.size(); ++axis) shift[axis] += step[axis];
}

FreeCamera::FreeCamera(const Header& header, const RasterOptions& options)
    : voodoo_(header.api, Board::decode(header.board), nullptr) {
  auto reprojector = std::make_unique<Reprojector>(voodoo_.state(), options);
  reprojector_ = reprojector.get();
  voodoo_.exchange_rasterizer(std::move(reprojector));
}

void FreeCamera::play(const ViewRequest& request, size_t last, const Interrupt& interrupt) {
  const RecordedFrame& frame = *request.frame;
  Edits edits = request.edits;
  edits.push_back({{}, StateChange::parse(frame.start.machine, "grCullMode=DISABLE")});
  FramePlay play(voodoo_, frame, edits, interrupt);
  const Rgb* const other = request.overlay == Overlay::kWireframe ? &kOtherEdge : nullptr;
  for (size_t record = 0; record <= last; ++record) {
    reprojector_->set_edge_color(request.records.contains(record) ? &kSelectedEdge : other);
    play.play(record, frame.calls[record]);
  }
}

Picture FreeCamera::draw(const ViewRequest& request, const Camera& camera, const Interrupt& interrupt) {
  if (measured_frame_ != request.frame->number) {
    reprojector_->start_measuring();
    play(request, request.frame->last_record(), interrupt);
    scene_distance_ = reprojector_->scene_distance();
    screen_ = voodoo_.state().buffers.size();
    measured_frame_ = request.frame->number;
  }
  if (screen_.width == 0) return {};
  reprojector_->start_drawing(camera, scene_distance_, screen_);
  play(request, request.records.last, interrupt);
  return reprojector_->picture();
}

}  // namespace glidetrace
