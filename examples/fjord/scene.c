/* The land is a grid of squares with a side of 1. The eye looks along its rows, over the water. */
#include "scene.h"

#include "textures.h"

enum { kColumns = 36, kRows = 36, kHorizon = 230, kHaze = 0xE8C8B0, kPeriod = 256, kFocus = 420 };
/* No bottom shows through deeper water. */
static const float kClearDepth = 0.4F;

static struct { float x, y, z; } eye;

static float between(float value, float least, float most) {
  return value < least ? least : value > most ? most : value;
}

static v_u32 packed(float r, float g, float b) {
  return (v_u32)between(r, 0, 255) << 16 | (v_u32)between(g, 0, 255) << 8 | (v_u32)between(b, 0, 255);
}

static float channel_at(float z) { return kColumns / 2.0F - 3 + 6 * noise(z / 16, 0, kPeriod); }

static float height_at(int column, int row) {
  const float x = (float)column, z = (float)row, aside = x - channel_at(z);
  const float bank = between((aside < 0 ? -aside : aside) / 2 - 1.3F, -0.6F, 3.2F);
  return bank * (0.6F + 1.3F * noise(x / 4, z / 4, kPeriod)) + 0.5F * noise(x, z, kPeriod) - 0.3F;
}

static v_kafxyzuvq project(float x, float y, float z) {
  const float distance = z - eye.z, scale = kFocus / distance, q = 0.5F / distance;
  return (v_kafxyzuvq){.a = fixed(255),
                       .f = fixed(between(290 * (1 - distance / kRows), 0, 255)),
                       .x = fixed(kWidth / 2.0F + (x - eye.x) * scale),
                       .y = fixed(kHorizon - (y - eye.y) * scale),
                       .z = (v_u32)(65535 * (1 - q)) << 16,
                       .u = fixed(x / 2),
                       .v = fixed((z - (float)((int)eye.z & ~1)) / 2),
                       .q = (v_u32)(q * (1 << 24))};
}

static v_kafxyzuvq land_at(int column, int row) {
  const float height = height_at(column, row), snow = between(height - 3.2F, 0, 1), bare = between(height / 3, 0, 1);
  const float light = between(0.85F + 0.35F * (height - height_at(column + 1, row)), 0.4F, 1.2F);
  v_kafxyzuvq vertex = project((float)column, height, (float)row);
  vertex.rgb =
      packed(light * (80 + 80 * bare + 110 * snow), light * (140 + 120 * snow), light * (60 + 70 * bare + 140 * snow));
  return vertex;
}

/* These words are written by hand, as the guide advises for speed. */
static void draw_sky(void) {
  const v_u32 right = (v_u32)fixed(kWidth), low = (v_u32)fixed(kHorizon), blue = 0x4070B8;
  const v_u32 fan[] = {
      V_FIFO_VTX_CMD(V_FIFO_KXY, V_FIFO_TRIFAN), 4, blue, 0, 0, blue, right, 0, kHaze, right, low, kHaze, 0, low};
  v_u32* words = V_AddToCmdList(&commands, sizeof fan / sizeof *fan);
  for (size_t i = 0; i < sizeof fan / sizeof *fan; ++i) words[i] = fan[i];
}

static void draw_sun(void) {
  v_xy corner = {fixed(290), fixed(60)};
  use_texture(kSun);
  VL_SetSrcFunc(&commands, V_SRCFUNC_REPLACE);
  VL_SetBlendEnable(&commands, V_BLEND_ENABLE);
  VL_Square(&commands, V_FIFO_XY, (v_u32)fixed(110), (v_u32*)&corner);
  VL_SetBlendEnable(&commands, V_BLEND_DISABLE);
}

/* Of the squares in a row, those that are in view and have a corner between these heights. */
static void draw_row(int row, float lowest, float highest, v_u32 type, v_u32* strip) {
  const float reach = ((float)row + 1 - eye.z) * kWidth / 2 / kFocus;
  for (int first = 0, end = 0; first < kColumns; first = ++end) {
    for (; end < kColumns && (float)end + 1 > eye.x - reach && (float)end < eye.x + reach; ++end) {
      int is_wanted = 0;
      for (int i = 0; i < 4; ++i) {
        const float height = height_at(end + i % 2, row + i / 2);
        is_wanted |= height > lowest && height < highest;
      }
      if (!is_wanted) break;
    }
    if (end > first)
      VL_Tristrip(&commands, type, (v_u32)(2 * (end - first)), strip + (size_t)first * VL_VertexSize(type) / 2);
  }
}

static void draw_land(int first_row) {
  use_texture(kRock);
  VL_SetSrcFunc(&commands, V_SRCFUNC_MODULATE);
  for (int row = first_row; row < first_row + kRows; ++row) {
    v_kafxyzuvq strip[2 * (kColumns + 1)];
    for (int i = 0; i < 2 * (kColumns + 1); ++i) strip[i] = land_at(i / 2, row + i % 2);
    draw_row(row, -kClearDepth, 100, V_FIFO_KAFXYZUVQ, (v_u32*)strip);
  }
}

static void draw_pines(int first_row) {
  use_texture(kPine);
  VL_SetSrcFunc(&commands, V_SRCFUNC_REPLACE);
  for (int row = first_row; row < first_row + kRows / 2; ++row) {
    for (int column = 0; column < kColumns; ++column) {
      const float height = height_at(column, row);
      if (height < 0.2F || height > 1.8F || noise((float)column, (float)row + 99, kPeriod) < 0.45F) continue;
      const v_kafxyzuvq top = project((float)column - 0.2F, height + 0.7F, (float)row - 0.1F);
      const v_kafxyzuvq foot = project((float)column + 0.2F, height - 0.05F, (float)row - 0.1F);
      v_xy corner = {top.x, top.y};
      VL_SetZ(&commands, top.z);
      VL_SetF(&commands, (v_u32)top.f);
      VL_Rectangle(&commands, V_FIFO_XY, (v_u32)(foot.x - top.x), (v_u32)(foot.y - top.y), (v_u32*)&corner);
    }
  }
}

/* The sun glints on it, if the board has the extension. */
static void draw_water(int first_row, float time) {
  use_texture(kWater);
  VL_SetSrcFunc(&commands, V_SRCFUNC_MODULATE);
  VL_SetBlendEnable(&commands, V_BLEND_ENABLE);
  if (set_specular_enable) set_specular_enable(&commands, V_SPECULAR_ENABLE);
  for (int row = first_row; row < first_row + kRows; ++row) {
    v_kafxyzuvq plain[2 * (kColumns + 1)];
    v_kasfxyzuvq shiny[2 * (kColumns + 1)];
    for (int i = 0; i < 2 * (kColumns + 1); ++i) {
      const int column = i / 2;
      const float x = (float)column, z = (float)(row + i % 2), off = (x - eye.x) / (z - eye.z) - 0.06F;
      const float glint = between(1 - 30 * off * off, 0, 1) * noise(x + 40, z + time, kPeriod);
      const float alpha = between(150 - 105 * height_at(column, row + i % 2) / kClearDepth, 0, 255);
      v_kafxyzuvq own = project(x, 0, z);
      own.rgb = 0xFFFFFF, own.a = fixed(alpha), own.u += fixed(time / 8 - (float)(int)(time / 8));
      const v_u32 shine = (v_u32)own.f >> 16 << 24 | packed(220 * glint, 170 * glint, 90 * glint);
      plain[i] = own;
      shiny[i] = (v_kasfxyzuvq){(v_u32)alpha << 24 | own.rgb, shine, own.x, own.y, own.z, own.u, own.v, own.q};
    }
    draw_row(row, -100, 0, set_specular_enable ? V_FIFO_KaSFXYZUVQ : V_FIFO_KAFXYZUVQ,
             set_specular_enable ? (v_u32*)shiny : (v_u32*)plain);
  }
  if (set_specular_enable) set_specular_enable(&commands, V_SPECULAR_DISABLE);
  VL_SetBlendEnable(&commands, V_BLEND_DISABLE);
}

static void use_depth_and_fog(int is_on) {
  VL_SetZBufMode(&commands, is_on ? V_ZBUFMODE_LT : V_ZBUFMODE_ALWAYS);
  VL_SetZBufWrMode(&commands, is_on ? V_ZBUFWRMODE_ENABLE : V_ZBUFWRMODE_DISABLE);
  VL_SetFogEnable(&commands, is_on ? V_FOG_ENABLE : V_FOG_DISABLE);
}

void draw_scene(int frame) {
  const float time = (float)(frame % 60000) / 20;
  eye.z = time, eye.x = channel_at(time + 3), eye.y = 1.3F;
  VL_FillBuffer(&commands, display, 1, 0, kHorizon, kWidth, kHeight - kHorizon, 0xEE56);
  VL_FillBuffer(&commands, display, 2, 0, 0, kWidth, kHeight, 0xFFFF);
  VL_SetDitherEnable(&commands, V_DITHER_ENABLE);
  VL_SetFogColorRGB(&commands, kHaze);
  VL_SetBlendSrcFunc(&commands, V_BLENDSRCALPHA);
  VL_SetBlendDstFunc(&commands, V_BLENDSRCALPHAINV);
  VL_SetSrcFunc(&commands, V_SRCFUNC_NOTEXTURE);
  use_depth_and_fog(FALSE);
  draw_sky();
  draw_sun();

  const int first_row = (int)eye.z + 2;
  use_depth_and_fog(TRUE);
  draw_land(first_row);
  draw_pines(first_row);
  draw_water(first_row, time);
}
