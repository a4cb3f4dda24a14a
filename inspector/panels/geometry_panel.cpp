#include "inspector/panels/geometry_panel.h"

#include "backend/window/display.h"
#include "inspector/ui/widgets.h"

namespace glidetrace::inspector {

void GeometryPanel::draw(PanelContext& context) {
  Inspection& trace = context.trace;
  if (ImGui::Button("From outside")) camera_ = kFirstCamera;
  ImGui::SameLine();
  if (ImGui::Button("From the title's camera")) camera_ = {};
  ImGui::SameLine();
  trace.wishes.camera_wireframe ^=
      toggle("Wireframe", trace.wishes.camera_wireframe, "Outline all triangles, not just the selected ones");
  same_line_if_room(em(3));
  context.button("Save", Action::kSavePicture);

  const ImVec2 corner = ImGui::GetCursorScreenPos(), room = ImGui::GetContentRegionAvail();
  const ImVec2 size{std::max(room.x, 1.0F), std::max(room.y - ImGui::GetTextLineHeightWithSpacing(), 1.0F)};
  ImGui::InvisibleButton(
      "camera", size,
      ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight | ImGuiButtonFlags_MouseButtonMiddle);
  const ImGuiIO& io = ImGui::GetIO();
  if (ImGui::IsItemActive() && io.MouseDown[ImGuiMouseButton_Left]) {
    constexpr float kRadiansAcross = 4, kSteepest = 1.57F;
    camera_.yaw += io.MouseDelta.x / size.x * kRadiansAcross;
    camera_.pitch = std::clamp(camera_.pitch + io.MouseDelta.y / size.x * kRadiansAcross, -kSteepest, kSteepest);
  } else if (ImGui::IsItemActive()) {
    camera_.pan(2 * io.MouseDelta.x / size.x, -2 * io.MouseDelta.y / size.x);
  }
  if (ImGui::IsItemHovered())
    camera_.distance = std::clamp(camera_.distance * std::exp2(-io.MouseWheel / 4), 0.02F, 100.0F);
  trace.wishes.camera = camera_;

  if (std::exchange(shown_, trace.camera_picture()) != trace.camera_picture()) image_.load(*shown_);
  ImGui::GetWindowDrawList()->AddRectFilled(corner, corner + size, colors::kWell);
  if (image_.size().width > 0) {
    const Rect area = fit_into(image_.size(), {int(size.x), int(size.y)});
    image_.draw(corner + ImVec2(float(area.left), float(area.top)),
                corner + ImVec2(float(area.right), float(area.bottom)), true);
  }
  text("Drag to circle, right-drag to move, wheel to come closer.", colors::kDim);
  tooltip("The white pyramid is the title's camera. Its field of view is unknown, and is taken to be 90 degrees.");
}

}  // namespace glidetrace::inspector
