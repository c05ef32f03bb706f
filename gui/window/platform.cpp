#include "gui/window/platform.h"

#include <GLFW/glfw3.h>
#include <backends/imgui_impl_opengl3.h>
#include <epoxy/gl.h>
#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <utility>

#include "armlab/error.h"
#include "gui/panels/theme.h"

namespace armlab::gui {
namespace {

[[noreturn]] void refuse_window(std::string_view what) {
  const char* detail = nullptr;
  glfwGetError(&detail);
  const std::string text = fmt::format(
      "{} ({}). Without a window, \"armlab run TASK\" runs a task, and \"armlab replay RUN_DIR "
      "--png FILE\" draws it",
      what, detail ? detail : "no reason given");
  glfwTerminate();
  throw Error(text);
}

GLFWwindow* open_window(int width, int height) {
  if (!glfwInit()) refuse_window("there is no display to open a window on");
  if (GLFWmonitor* const monitor = glfwGetPrimaryMonitor(); monitor && width <= 0) {
    int x = 0;
    int y = 0;
    float scale = 1;
    glfwGetMonitorWorkarea(monitor, &x, &y, &width, &height);
    glfwGetMonitorContentScale(monitor, &scale, nullptr);
    width = std::min(width, static_cast<int>(1600 * scale));
    height = std::min(height, static_cast<int>(900 * scale));
  }
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 3);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  glfwWindowHint(GLFW_OPENGL_FORWARD_COMPAT, GLFW_TRUE);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  GLFWwindow* const window = glfwCreateWindow(width > 0 ? width : 1280, height > 0 ? height : 720,
                                              "armlab", nullptr, nullptr);
  if (!window) refuse_window("this display gives no window with OpenGL 3.3");
  glfwSetWindowSizeLimits(window, 640, 400, GLFW_DONT_CARE, GLFW_DONT_CARE);
  glfwMakeContextCurrent(window);
  glfwSwapInterval(1);
  return window;
}

void map_keys(ImGuiIO& io) {
  for (const auto& [ours, glfw] :
       std::initializer_list<std::pair<ImGuiKey, int>>{{ImGuiKey_Tab, GLFW_KEY_TAB},
                                                       {ImGuiKey_LeftArrow, GLFW_KEY_LEFT},
                                                       {ImGuiKey_RightArrow, GLFW_KEY_RIGHT},
                                                       {ImGuiKey_UpArrow, GLFW_KEY_UP},
                                                       {ImGuiKey_DownArrow, GLFW_KEY_DOWN},
                                                       {ImGuiKey_Home, GLFW_KEY_HOME},
                                                       {ImGuiKey_End, GLFW_KEY_END},
                                                       {ImGuiKey_Delete, GLFW_KEY_DELETE},
                                                       {ImGuiKey_Backspace, GLFW_KEY_BACKSPACE},
                                                       {ImGuiKey_Space, GLFW_KEY_SPACE},
                                                       {ImGuiKey_Enter, GLFW_KEY_ENTER},
                                                       {ImGuiKey_KeyPadEnter, GLFW_KEY_KP_ENTER},
                                                       {ImGuiKey_Escape, GLFW_KEY_ESCAPE},
                                                       {ImGuiKey_A, GLFW_KEY_A},
                                                       {ImGuiKey_C, GLFW_KEY_C},
                                                       {ImGuiKey_V, GLFW_KEY_V},
                                                       {ImGuiKey_X, GLFW_KEY_X},
                                                       {ImGuiKey_Y, GLFW_KEY_Y},
                                                       {ImGuiKey_Z, GLFW_KEY_Z}}) {
    io.KeyMap[ours] = glfw;
  }
}

/// GLFW names keys by their place on a US keyboard; a shortcut means the letter on the key.
int key_as_labelled(int key, int scancode) {
  const char* const name = glfwGetKeyName(key, scancode);
  if (!name || name[0] < 'a' || name[0] > 'z' || name[1] != 0) return key;
  return GLFW_KEY_A + (name[0] - 'a');
}

Platform& owner_of(GLFWwindow* window) {
  return *static_cast<Platform*>(glfwGetWindowUserPointer(window));
}

}  // namespace

Platform::Platform(int width, int height) : window_(open_window(width, height)) {
  ImGui::CreateContext();
  ImGuiIO& io = ImGui::GetIO();
  io.IniFilename = nullptr;
  io.ConfigInputTextCursorBlink = false;
  io.KeyRepeatDelay = FLT_MAX;  // The system repeats keys; a slow frame must not.
  io.ConfigDragClickToInputText = true;
  io.GetClipboardTextFn = [](void*) { return glfwGetClipboardString(nullptr); };
  io.SetClipboardTextFn = [](void*, const char* text) { glfwSetClipboardString(nullptr, text); };
  map_keys(io);
  ImGui_ImplOpenGL3_Init("#version 330 core");
  ImGui_ImplOpenGL3_CreateDeviceObjects();
  cursors_ = {glfwCreateStandardCursor(GLFW_IBEAM_CURSOR),
              glfwCreateStandardCursor(GLFW_HRESIZE_CURSOR)};
  listen();
}

Platform::~Platform() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui::DestroyContext();
  glfwTerminate();
}

void Platform::queue(GLFWwindow* window, const Event& event) {
  owner_of(window).events_.push_back(event);
}

void Platform::listen() {
  using Kind = Event::Kind;
  glfwSetWindowUserPointer(window_, this);
  glfwSetCursorPosCallback(window_, [](GLFWwindow* window, double x, double y) {
    queue(window, {.kind = Kind::move, .x = static_cast<float>(x), .y = static_cast<float>(y)});
  });
  glfwSetCursorEnterCallback(window_, [](GLFWwindow* window, int entered) {
    if (!entered && !ImGui::IsAnyMouseDown())
      queue(window, {.kind = Kind::move, .x = -FLT_MAX, .y = -FLT_MAX});
  });
  glfwSetMouseButtonCallback(window_, [](GLFWwindow* window, int button, int action, int) {
    if (button >= ImGuiMouseButton_COUNT) return;
    double x = 0;
    double y = 0;
    glfwGetCursorPos(window, &x, &y);
    queue(window, {Kind::button, button, action == GLFW_PRESS, static_cast<float>(x),
                   static_cast<float>(y)});
  });
  glfwSetScrollCallback(window_, [](GLFWwindow* window, double, double y) {
    queue(window, {.kind = Kind::wheel, .y = static_cast<float>(y)});
  });
  glfwSetKeyCallback(window_, [](GLFWwindow* window, int key, int scancode, int action, int) {
    if (key == GLFW_KEY_UNKNOWN) return;
    if (action == GLFW_REPEAT) {
      // Only the keys that move or delete repeat, and never faster than frames are drawn.
      if (key < GLFW_KEY_BACKSPACE || key > GLFW_KEY_UP || !owner_of(window).events_.empty())
        return;
      queue(window, {Kind::key, key, false});
    }
    queue(window, {Kind::key, key_as_labelled(key, scancode), action != GLFW_RELEASE});
  });
  glfwSetCharCallback(window_, [](GLFWwindow* window, unsigned character) {
    queue(window, {Kind::character, static_cast<int>(character)});
  });
  glfwSetDropCallback(window_, [](GLFWwindow* window, int count, const char** files) {
    if (count > 0) owner_of(window).dropped_file_ = files[0];
    queue(window, {});
  });
  glfwSetWindowRefreshCallback(window_, [](GLFWwindow* window) { queue(window, {}); });
  glfwSetFramebufferSizeCallback(window_, [](GLFWwindow* window, int, int) { queue(window, {}); });
  glfwSetWindowContentScaleCallback(window_,
                                    [](GLFWwindow* window, float, float) { queue(window, {}); });
}

/// Whether Dear ImGui must see the event as a change from one frame to the next.
bool Platform::is_edge(const Event& event) {
  const ImGuiIO& io = ImGui::GetIO();
  if (event.kind != Event::Kind::key) return event.kind == Event::Kind::button;
  // Letters that go into a field need no frame each, or typing would lag behind.
  const bool is_text = io.WantTextInput && !io.KeyCtrl && event.code <= GLFW_KEY_WORLD_2;
  return !is_text && (event.down || event.code >= GLFW_KEY_LEFT_SHIFT);
}

void Platform::feed_events() {
  using Kind = Event::Kind;
  ImGuiIO& io = ImGui::GetIO();
  bool fed = false;
  bool had_edge = false;
  int released = GLFW_KEY_UNKNOWN;
  for (; !events_.empty(); events_.pop_front()) {
    const Event& event = events_.front();
    const bool edge = is_edge(event);
    // A key's character goes with its press; all else waits for the frame after an edge.
    if (had_edge && event.kind != Kind::character) break;
    if (edge && (fed || (event.kind == Kind::key && event.code == released))) break;
    had_edge = had_edge || edge;
    fed = fed || event.kind != Kind::key;
    if (event.kind == Kind::move) {
      io.MousePos = {event.x, event.y};
    } else if (event.kind == Kind::button) {
      if (!ImGui::IsMousePosValid()) io.MousePos = {event.x, event.y};
      io.MouseDown[event.code] = event.down;
    } else if (event.kind == Kind::wheel) {
      io.MouseWheel += event.y;
    } else if (event.kind == Kind::key) {
      io.KeysDown[event.code] = event.down;
      if (!event.down) released = event.code;
    } else if (event.kind == Kind::character) {
      io.AddInputCharacter(event.code);
    }
  }
  io.KeyCtrl = io.KeysDown[GLFW_KEY_LEFT_CONTROL] || io.KeysDown[GLFW_KEY_RIGHT_CONTROL];
  io.KeyShift = io.KeysDown[GLFW_KEY_LEFT_SHIFT] || io.KeysDown[GLFW_KEY_RIGHT_SHIFT];
}

bool Platform::should_close() const { return glfwWindowShouldClose(window_); }

bool Platform::minimised() const { return glfwGetWindowAttrib(window_, GLFW_ICONIFIED); }

bool Platform::software_gl() const {
  const std::string_view name = reinterpret_cast<const char*>(glGetString(GL_RENDERER));
  return name.starts_with("llvmpipe") || name.starts_with("softpipe");
}

void Platform::set_title(const std::string& title) {
  if (std::exchange(title_, title) != title) glfwSetWindowTitle(window_, title.c_str());
}

bool Platform::wait(double seconds) {
  events_.empty() && seconds > 0 ? glfwWaitEventsTimeout(seconds) : glfwPollEvents();
  return !events_.empty();
}

std::string Platform::take_dropped_file() { return std::exchange(dropped_file_, {}); }

void Platform::begin_frame(float text_scale) {
  int width = 0;
  int height = 0;
  int pixels = 0;
  float content_scale = 1;
  glfwGetWindowSize(window_, &width, &height);
  glfwGetFramebufferSize(window_, &pixels, nullptr);
  glfwGetWindowContentScale(window_, &content_scale, nullptr);
  const float density =
      width > 0 && pixels > 0 ? static_cast<float>(pixels) / static_cast<float>(width) : 1;
  const float scale = text_scale * std::clamp(content_scale / density, 1.0F, 4.0F);
  if (scale != scale_ || density != density_) {
    apply_theme(scale_ = scale, density_ = density);
    ImGui_ImplOpenGL3_DestroyFontsTexture();
    ImGui_ImplOpenGL3_CreateFontsTexture();
  }

  ImGuiIO& io = ImGui::GetIO();
  io.DisplaySize = {static_cast<float>(width), static_cast<float>(height)};
  io.DisplayFramebufferScale = {density, density};
  const double now = glfwGetTime();
  io.DeltaTime = static_cast<float>(std::max(now - std::exchange(last_frame_, now), 1e-6));
  feed_events();
  ImGui_ImplOpenGL3_NewFrame();
  ImGui::NewFrame();
}

void Platform::end_frame() {
  ImGui::Render();
  const ImGuiMouseCursor cursor = ImGui::GetMouseCursor();
  glfwSetCursor(window_, cursor == ImGuiMouseCursor_TextInput  ? cursors_[0]
                         : cursor == ImGuiMouseCursor_ResizeEW ? cursors_[1]
                                                               : nullptr);
  const ImVec4 panel = ImGui::ColorConvertU32ToFloat4(ink::panel);
  glClearColor(panel.x, panel.y, panel.z, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  glFinish();
}

void Platform::show_frame() { glfwSwapBuffers(window_); }

}  // namespace armlab::gui
