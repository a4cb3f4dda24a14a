#include "backend/iris/geometry/lighting.h"

namespace glidetrace::iris {
namespace {

constexpr Vector3 kToInfiniteViewer{0, 0, 1};

Transform for_normals(Transform view) {
  view.rows[3] = {0, 0, 0, 1};
  for (size_t row = 0; row < 3; ++row) view.rows[row][3] = 0;
  return view.inverse().value_or(view.transposed()).transposed();
}

bool keeps_lengths(const Transform& matrix) {
  for (size_t row = 0; row < 3; ++row) {
    const Vector3 own = first_three(matrix.rows[row]), next = first_three(matrix.rows[(row + 1) % 3]);
    if (std::abs(dot(own, own) - 1) > 1e-3F || std::abs(dot(own, next)) > 1e-3F) return false;
  }
  return true;
}

Vector3 direction_through(const Vector3& direction, const Transform& matrix) {
  return first_three(Vector4{direction[0], direction[1], direction[2], 0} * matrix);
}

// In doubles, so that every host's library comes to the same float.
float power(float base, float exponent) {
  constexpr float kTooFaint = 12;  // it is then below exp(-12)
  return base > 0 && (1 - base) * exponent < kTooFaint ? static_cast<float>(std::pow(double{base}, exponent)) : 0;
}

Shade lit_index(const Material& material, float diffuse, float specular) {
  const auto [ambient_index, diffuse_index, specular_index] = material.indices;
  const float shine = std::min(specular, 1.0F);
  const float index = ambient_index + std::min(diffuse, 1.0F) * (1 - shine) * (diffuse_index - ambient_index) +
                      shine * (specular_index - ambient_index);
  return {within(index, 0.0F, float{ColorMaps::kEntries - 1})};
}

}  // namespace

Light in_eye(Light light, const Transform& view) {
  light.position = light.position * view;
  if (light.spot_degrees <= 90)
    light.spot_direction = normalized(direction_through(light.spot_direction, for_normals(view)));
  return light;
}

Lights::Lights(const Machine& machine)
    : lighting_(machine.window()->modes.lighting),
      is_rgb_(machine.window()->draws_rgb()),
      back_material_(find_in(machine.definitions.materials, lighting_.back_material_index)) {
  const Modes& modes = machine.window()->modes;
  if (const LightingModel* model = find_in(machine.definitions.models, lighting_.model_index)) model_ = *model;
  const bool is_rigid = keeps_lengths(modes.transforms.view.top);
  normal_matrix_ = is_rigid ? modes.transforms.view.top : for_normals(modes.transforms.view.top);
  normalizes_ = !is_rigid || modes.settings.nmode.mode == NormalMode::kNNORMALIZE;
  for (size_t number = 0; number < lighting_.lights.size(); ++number) {
    const Light* given = find_in(machine.definitions.lights, lighting_.lights[number].index);
    if (given == nullptr) continue;
    Light light = in_eye(*given, lighting_.lights[number].under);
    const Vector3 direction = normalized(first_three(light.position));
    light.position = light.position[3] == 0 ? Vector4{direction[0], direction[1], direction[2], 0}
                                            : scaled(light.position, 1 / light.position[3]);
    placed_.push(
        {int(number), light, normalized(plus(direction, kToInfiniteViewer)), cosine_and_sine(light.spot_degrees)[0]});
  }
}

Vector3 Lights::normal_in_eye(const Vector3& normal) const {
  const Vector3 turned = direction_through(normal, normal_matrix_);
  return normalizes_ ? normalized(turned) : turned;
}

Shade Lights::shade(const Vertex& vertex, bool is_back, LightingStory* story) const {
  const Material& material = is_back && back_material_ != nullptr ? *back_material_ : lighting_.material;
  const Vector3 normal = is_back ? scaled(vertex.normal, -1) : vertex.normal;
  const Vector3 place =
      vertex.eye[3] == 1 ? first_three(vertex.eye) : scaled(first_three(vertex.eye), 1 / vertex.eye[3]);
  const Vector3 to_viewer = model_.has_local_viewer ? normalized(scaled(place, -1)) : kToInfiniteViewer;
  const Vector3 scene_ambient = times(material.ambient, model_.ambient);
  if (story != nullptr && is_rgb_) story->emission = material.emission, story->scene_ambient = scene_ambient;

  Vector3 sum = plus(material.emission, scene_ambient);
  float diffuse_sum = 0, specular_sum = 0;
  for (const auto& [number, light, infinite_halfway, spot_cosine] : placed_.items()) {
    const bool is_local = light.position[3] != 0;
    Vector3 to_light = first_three(light.position);
    float cone = 1, attenuation = 1;
    if (is_local) {
      to_light = minus(to_light, place);
      const float distance = std::sqrt(dot(to_light, to_light));
      to_light = normalized(to_light);
      attenuation = 1 / dot(model_.attenuation, {1, distance, distance * distance});
      const float cosine = -dot(to_light, light.spot_direction);
      if (light.spot_degrees <= 90) cone = cosine >= spot_cosine ? power(cosine, light.spot_exponent) : 0;
    }
    const float reach = cone * attenuation, facing = dot(normal, to_light);
    const float diffuse = facing > 0 ? facing * reach : 0;
    float specular = 0;
    if (facing > 0 && material.shininess > 0) {
      const Vector3 halfway =
          is_local || model_.has_local_viewer ? normalized(plus(to_light, to_viewer)) : infinite_halfway;
      specular = power(dot(normal, halfway), material.shininess) * reach;
    }
    const LightShare share = is_rgb_ ? LightShare{number, scaled(times(material.ambient, light.ambient), cone),
                                                  scaled(times(material.diffuse, light.color), diffuse),
                                                  scaled(times(material.specular, light.color), specular), reach}
                                     : LightShare{number, {}, {diffuse}, {specular}, reach};
    sum = plus(plus(sum, share.ambient), plus(share.diffuse, share.specular));
    diffuse_sum += diffuse, specular_sum += specular;
    if (story != nullptr) story->lights.push_back(share);
  }
  if (!is_rgb_) return lit_index(material, diffuse_sum, specular_sum);
  const auto level = [](float share) { return within(share, 0.0F, 1.0F) * 255; };
  return {level(sum[0]), level(sum[1]), level(sum[2]), level(material.alpha)};
}

}  // namespace glidetrace::iris
