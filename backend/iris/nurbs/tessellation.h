// A surface that is complete, as triangles or as the lines that N_DISPLAY asks for.
#pragma once

#include "backend/iris/nurbs/open_surface.h"

namespace glidetrace::iris {

// Faulty loops get a warning in any case. With N_ERRORCHECKING, their surface is not drawn.
void tessellate(const TrimmedSurface& surface, const SurfaceView& view, Misuses& misuses, const SurfaceSink& sink);

}  // namespace glidetrace::iris
