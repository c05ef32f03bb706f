pkg_check_modules(GUI_LIBS REQUIRED IMPORTED_TARGET GLOBAL epoxy glfw3 imgui stb)

add_library(armlab_gui STATIC)
armlab_sources(armlab_gui .)
# The time of a frame is spent in the driver, and this builds a quarter faster.
target_compile_options(armlab_gui PRIVATE $<$<CONFIG:Release>:-O1>)
target_link_libraries(armlab_gui PUBLIC armlab PRIVATE PkgConfig::GUI_LIBS ${CMAKE_DL_LIBS})
# X11's macros would clash with Eigen's names.
target_compile_definitions(armlab_gui PRIVATE EGL_NO_X11 GLFW_INCLUDE_NONE)
