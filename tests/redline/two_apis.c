/* `two_apis glide|redline`: one scene through either. It has a shaded, filtered and fogged floor in perspective, and
 * triangles that cut through it and through each other, of which some are blended. */
#include <glide.h>
#include <redline.h>
#include <stddef.h>
#include <string.h>

enum { kSide = 64, kFogColor = 0x8090C0, kTriangles = 14, kFirstPlain = 2, kFirstBlended = 8 };

typedef struct {
  float x, y, z, q, r, g, b, a, s, t;
} Vertex;

static v_u16 texels[kSide * kSide];
static Vertex scene[kTriangles][3];

/* Glide has sixteenths of a pixel. */
static Vertex seen_at(float x, float y, float distance, int color, float u, float v) {
  const float q = 1 / distance;
  return (Vertex){(float)(int)(16 * (320 + 300 * x * q)) / 16,
                  (float)(int)(16 * (160 - 300 * y * q)) / 16,
                  60000 * (1 - q),
                  q,
                  color & 1 ? 250 : 60,
                  color & 2 ? 250 : 60,
                  color & 4 ? 250 : 60,
                  color < 8 ? 250 : 90,
                  256 * u * q,
                  256 * v * q};
}

static void make_scene(void) {
  for (int i = 0; i < kSide * kSide; ++i)
    texels[i] = (v_u16)((i / 8 + i / kSide / 8) % 2 ? 0xFFFF - i % kSide / 2 : 0x4208 + (i / kSide / 2 << 5));
  const Vertex floor[] = {seen_at(-1.1F, -1.1F, 1.05F, 7, 0, 0), seen_at(1.1F, -1.1F, 1.05F, 3, 1, 0),
                          seen_at(6, 0, 6, 14, 2, 2), seen_at(-6, 0, 6, 15, -1, 2)};
  for (int i = 0; i < 6; ++i) scene[i / 3][i % 3] = floor[i < 3 ? i : i == 3 ? 0 : i - 2];
  for (int i = 3 * kFirstPlain; i < 3 * kTriangles; ++i)
    scene[i / 3][i % 3] = seen_at((float)(i * 37 % 29) / 8 - 1.75F, (float)(i * 11 % 17) / 9 - 1.1F,
                                  1.9F + (float)(i * 7 % 13) / 9, i * 5 % 16, 0, 0);
}

static void draw_with_glide(void) {
  GrTexInfo info = {GR_LOD_LOG2_64, GR_LOD_LOG2_64, GR_ASPECT_LOG2_1x1, GR_TEXFMT_RGB_565, texels};
  grGlideInit();
  grSstSelect(0);
  grSstWinOpen(0, GR_RESOLUTION_640x480, GR_REFRESH_60Hz, GR_COLORFORMAT_ARGB, GR_ORIGIN_UPPER_LEFT, 2, 1);
  grVertexLayout(GR_PARAM_XY, offsetof(Vertex, x), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_Z, offsetof(Vertex, z), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_Q, offsetof(Vertex, q), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_RGB, offsetof(Vertex, r), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_A, offsetof(Vertex, a), GR_PARAM_ENABLE);
  grVertexLayout(GR_PARAM_ST0, offsetof(Vertex, s), GR_PARAM_ENABLE);
  grDitherMode(GR_DITHER_DISABLE);
  grDepthBufferMode(GR_DEPTHBUFFER_ZBUFFER), grDepthBufferFunction(GR_CMP_LESS), grDepthMask(FXTRUE);
  grBufferClear(0, 0, 0xFFFF);
  grTexDownloadMipMap(GR_TMU0, 0, GR_MIPMAPLEVELMASK_BOTH, &info);
  grTexSource(GR_TMU0, 0, GR_MIPMAPLEVELMASK_BOTH, &info);
  grTexFilterMode(GR_TMU0, GR_TEXTUREFILTER_BILINEAR, GR_TEXTUREFILTER_BILINEAR);
  grTexClampMode(GR_TMU0, GR_TEXTURECLAMP_WRAP, GR_TEXTURECLAMP_WRAP);
  grTexCombine(GR_TMU0, GR_COMBINE_FUNCTION_LOCAL, 0, GR_COMBINE_FUNCTION_LOCAL, 0, FXFALSE, FXFALSE);
  grAlphaCombine(GR_COMBINE_FUNCTION_LOCAL, 0, GR_COMBINE_LOCAL_ITERATED, GR_COMBINE_OTHER_NONE, FXFALSE);
  grFogColorValue(kFogColor);
  for (int i = 0; i < kTriangles; ++i) {
    grColorCombine(i < kFirstPlain ? GR_COMBINE_FUNCTION_SCALE_OTHER : GR_COMBINE_FUNCTION_LOCAL,
                   GR_COMBINE_FACTOR_LOCAL, GR_COMBINE_LOCAL_ITERATED, GR_COMBINE_OTHER_TEXTURE, FXFALSE);
    grFogMode(i < kFirstPlain ? GR_FOG_WITH_ITERATED_Z : GR_FOG_DISABLE);
    if (i == kFirstBlended)
      grAlphaBlendFunction(GR_BLEND_SRC_ALPHA, GR_BLEND_ONE_MINUS_SRC_ALPHA, GR_BLEND_ONE, GR_BLEND_ZERO);
    grDrawTriangle(&scene[i][0], &scene[i][1], &scene[i][2]);
  }
  grBufferSwap(0);
  grGlideShutdown();
}

static v_s32 fixed(float number) { return (v_s32)(number * 65536); }

static void draw_with_redline(void) {
  v_handle verite;
  v_surface *screen, *texture;
  VL_OpenVerite(NULL, &verite);
  V_SetDisplayType(verite, V_FULLSCREEN_APP);
  V_SetDisplayMode(verite, 640, 480, 16, 60);
  v_cmdbuffer commands = V_CreateCmdBuffer(verite, 16, 4096);
  VL_CreateSurface(verite, &screen, V_SURFACE_PRIMARY | V_SURFACE_Z_BUFFER, 3, V_PIXFMT_565, 640, 480);
  VL_InstallDstBuffer(&commands, screen), VL_InstallZBuffer(&commands, screen);
  VL_SetZBufMode(&commands, V_ZBUFMODE_LT), VL_SetZBufWrMode(&commands, V_ZBUFWRMODE_ENABLE);
  VL_FillBuffer(&commands, screen, 2, 0, 0, 640, 480, 0xFFFF);
  VL_CreateSurface(verite, &texture, 0, 1, V_PIXFMT_565, kSide, kSide);
  VL_LoadBuffer(&commands, texture, 0, 2 * kSide, kSide, kSide,
                V_AllocMemoryObject(verite, (v_u32*)(void*)texels, sizeof texels), NULL);
  VL_InstallTextureMap(&commands, texture);
  VL_SetSrcFilter(&commands, V_SRCFILTER_BILINEAR);
  VL_SetSOffset(&commands, (v_u32)fixed(-0.5F)), VL_SetTOffset(&commands, (v_u32)fixed(-0.5F));
  VL_SetBlendSrcFunc(&commands, V_BLENDSRCALPHA), VL_SetBlendDstFunc(&commands, V_BLENDSRCALPHAINV);
  VL_SetFogColorRGB(&commands, kFogColor);
  for (int i = 0; i < kTriangles; ++i) {
    v_rgbafxyzuvq own[3];
    for (int corner = 0; corner < 3; ++corner) {
      const Vertex v = scene[i][corner];
      own[corner] = (v_rgbafxyzuvq){fixed(v.r),
                                    fixed(v.g),
                                    fixed(v.b),
                                    fixed(v.a),
                                    fixed(255 - v.z / 256),
                                    fixed(v.x),
                                    fixed(v.y),
                                    (v_u32)(v.z * 65536),
                                    fixed(v.s / 256 / v.q),
                                    fixed(v.t / 256 / v.q),
                                    (v_u32)(v.q * (1 << 24))};
    }
    VL_SetSrcFunc(&commands, i < kFirstPlain ? V_SRCFUNC_MODULATE : V_SRCFUNC_NOTEXTURE);
    VL_SetFogEnable(&commands, i < kFirstPlain);
    VL_SetBlendEnable(&commands, i >= kFirstBlended);
    VL_TriangleNormQ(&commands, V_FIFO_RGBAFXYZUVQ, (v_u32*)&own[0], (v_u32*)&own[1], (v_u32*)&own[2]);
  }
  VL_SwapDisplaySurface(&commands, screen);
  V_IssueCmdBuffer(verite, commands);
  VL_DestroySurface(verite, texture), VL_DestroySurface(verite, screen);
  VL_CloseVerite(verite);
}

int main(int argc, char** argv) {
  make_scene();
  (argc > 1 && !strcmp(argv[1], "glide") ? draw_with_glide : draw_with_redline)();
  return 0;
}
