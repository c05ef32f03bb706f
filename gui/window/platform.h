#pragma once

#include <array>
#include <deque>
#include <string>
#include <vector>

struct GLFWwindow;
struct GLFWcursor;

namespace armlab::gui {

/// A GLFW window with an OpenGL 3.3 context and Dear ImGui in it.
///
/// Dear ImGui 1.86 sees only the state of the keys and buttons at each frame, so at a low frame
/// rate its own GLFW back end loses quick presses and puts clicks in the wrong place. This one
/// queues the events, and hands over at most one press or release in each frame.
class Platform {
 public:
  /// A size of 0 suits the monitor. Throws Error where there is no display.
  Platform(int width, int height);
  Platform(const Platform&) = delete;
  Platform& operator=(const Platform&) = delete;
  ~Platform();

  bool should_close() const;
  bool software_gl() const;
  bool minimised() const;
  void set_title(const std::string& title);

  /// Sleeps until an event comes, or for `seconds` at most. Returns whether any is waiting.
  bool wait(double seconds);
  /// The file that was last dropped on the window, once.
  std::string take_dropped_file();

  /// `text_scale` multiplies the display's own.
  void begin_frame(float text_scale);
  /// Draws the frame and waits until that is done; show_frame() then puts it on the screen.
  void end_frame();
  void show_frame();

 private:
  struct Event {
    enum class Kind { move, button, wheel, key, character, redraw };

    Kind kind = Kind::redraw;
    int code = 0;
    bool down = false;
    float x = 0;
    float y = 0;
  };

  static void queue(GLFWwindow* window, const Event& event);
  static bool is_edge(const Event& event);
  void listen();
  void feed_events();

  GLFWwindow* window_ = nullptr;
  std::array<GLFWcursor*, 2> cursors_{};
  std::deque<Event> events_;
  std::string dropped_file_;
  std::string title_;
  float scale_ = 0;
  float density_ = 0;
  double last_frame_ = 0;
};

}  // namespace armlab::gui
