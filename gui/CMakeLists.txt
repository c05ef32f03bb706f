pkg_check_modules(GUI_LIBS REQUIRED IMPORTED_TARGET GLOBAL epoxy glfw3 imgui stb)

add_library(armlab_gui STATIC)
armlab_sources(armlab_gui .)
target_link_libraries(armlab_gui PUBLIC armlab PRIVATE PkgConfig::GUI_LIBS ${CMAKE_DL_LIBS})
# X11's macros would clash with Eigen's names.
target_compile_definitions(armlab_gui PRIVATE EGL_NO_X11 GLFW_INCLUDE_NONE)
