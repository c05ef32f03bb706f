#include "gui/render/offscreen.h"

#include <dlfcn.h>
#include <epoxy/egl.h>
#include <fmt/format.h>

#include <array>
#include <optional>

#include "armlab/error.h"
#include "gui/render/renderer.h"

namespace armlab::gui {
namespace {

constexpr int largest_picture = 8192;

[[noreturn]] void refuse_without_egl() {
  throw Error(
      "pictures need OpenGL 3.3 through EGL, which this machine does not offer; on Debian, install "
      "libegl1, libegl-mesa0 and libgl1-mesa-dri");
}

/// Mesa's platform that needs no screen, or else a vendor's first device. A process has one such
/// display for all its contexts, so it is never closed.
EGLDisplay open_egl_display() {
  // libepoxy would abort the program where the library is missing.
  if (!dlopen("libEGL.so.1", RTLD_LAZY)) refuse_without_egl();
  const auto opens = [](EGLDisplay display) {
    return display != EGL_NO_DISPLAY && eglInitialize(display, nullptr, nullptr);
  };
  if (epoxy_has_egl_extension(EGL_NO_DISPLAY, "EGL_MESA_platform_surfaceless")) {
    EGLDisplay display = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr);
    if (opens(display)) return display;
  }
  if (epoxy_has_egl_extension(EGL_NO_DISPLAY, "EGL_EXT_platform_device")) {
    EGLDeviceEXT device = nullptr;
    EGLint count = 0;
    if (eglQueryDevicesEXT(1, &device, &count) && count > 0) {
      EGLDisplay display = eglGetPlatformDisplayEXT(EGL_PLATFORM_DEVICE_EXT, device, nullptr);
      if (opens(display)) return display;
    }
  }
  refuse_without_egl();
}

class EglContext {
 public:
  EglContext() : display_(open_egl_display()) {
    constexpr std::array<EGLint, 7> core_3_3{EGL_CONTEXT_MAJOR_VERSION,
                                             3,
                                             EGL_CONTEXT_MINOR_VERSION,
                                             3,
                                             EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                             EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                             EGL_NONE};
    eglBindAPI(EGL_OPENGL_API);
    context_ = eglCreateContext(display_, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, core_3_3.data());
    if (context_ == EGL_NO_CONTEXT) refuse_without_egl();
  }
  EglContext(const EglContext&) = delete;
  EglContext& operator=(const EglContext&) = delete;
  ~EglContext() { eglDestroyContext(display_, context_); }

  /// Current for as long as this lives, and then free for another thread to take.
  class Current {
   public:
    explicit Current(const EglContext& egl) : display_(egl.display_) {
      eglBindAPI(EGL_OPENGL_API);
      eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, egl.context_);
    }
    Current(const Current&) = delete;
    Current& operator=(const Current&) = delete;
    ~Current() { eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT); }

   private:
    EGLDisplay display_;
  };

 private:
  EGLDisplay display_;
  EGLContext context_ = EGL_NO_CONTEXT;
};

}  // namespace

struct OffscreenRenderer::State {
  int width = 0;
  int height = 0;
  EglContext context;
  std::optional<Renderer> renderer;

  ~State() {
    const EglContext::Current current(context);
    renderer.reset();
  }
};

OffscreenRenderer::OffscreenRenderer(int width, int height) {
  if (std::min(width, height) < 1 || std::max(width, height) > largest_picture) {
    throw Error(fmt::format("a picture of {} × {} pixels cannot be drawn; give each side 1 to {}",
                            width, height, largest_picture));
  }
  state_ = std::make_unique<State>();
  state_->width = width;
  state_->height = height;
  const EglContext::Current current(state_->context);
  state_->renderer.emplace();
}

OffscreenRenderer::OffscreenRenderer(OffscreenRenderer&&) noexcept = default;
OffscreenRenderer& OffscreenRenderer::operator=(OffscreenRenderer&&) noexcept = default;
OffscreenRenderer::~OffscreenRenderer() = default;

Image OffscreenRenderer::draw(const Scene& scene, const Snapshot& snapshot, const View& view,
                              const Overlays& overlays, Quality quality) {
  const Camera camera(fitted(view, scene), state_->width, state_->height);
  const EglContext::Current current(state_->context);
  state_->renderer->draw(compose(scene, snapshot, camera, overlays), camera, quality);
  return state_->renderer->image();
}

}  // namespace armlab::gui
