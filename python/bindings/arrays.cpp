#include "python/bindings/arrays.h"

#include <fmt/format.h>

#include "armlab/error.h"
#include "engine/io/text.h"

namespace armlab::python {
namespace {

std::string shape_in_words(py::ssize_t rows, py::ssize_t columns) {
  const auto size = [](py::ssize_t count) { return count < 0 ? "n" : std::to_string(count); };
  if (columns != 0) return fmt::format("an array of {}×{} numbers", size(rows), size(columns));
  return rows < 0 ? "a flat list of numbers" : fmt::format("{} numbers", rows);
}

bool is_plain_array(py::handle source) {
  return py::detail::npy_api::get().PyArray_Check_(source.ptr()) && Numbers::check_(source);
}

}  // namespace

Numbers numbers_of(py::handle source, py::ssize_t rows, py::ssize_t columns) {
  const Numbers numbers =
      is_plain_array(source) ? py::reinterpret_borrow<Numbers>(source) : Numbers::ensure(source);
  const auto fits = [&](int axis, py::ssize_t size) {
    return size < 0 || numbers.shape(axis) == size;
  };
  if (numbers && numbers.ndim() == (columns == 0 ? 1 : 2) && fits(0, rows) &&
      (columns == 0 || fits(1, columns))) {
    return numbers;
  }
  const std::string given = numbers && numbers.ndim() > 0
                                ? "an array of shape " + std::string(py::str(numbers.attr("shape")))
                                : excerpt(std::string(py::repr(source)));
  throw Error(fmt::format("expected {}, not {}", shape_in_words(rows, columns), given));
}

Pose pose_of(py::handle source) {
  // Loose enough for a rotation typed in with 0.707 for 1/√2.
  constexpr double tolerance = 1e-3;
  const Numbers numbers = numbers_of(source, 4, 4);
  Pose pose;
  pose.matrix() = Eigen::Map<const Eigen::Matrix4d>(numbers.data()).transpose();
  const Matrix3 R = pose.linear();
  if (!pose.matrix().allFinite() || pose.matrix().row(3) != Eigen::RowVector4d(0, 0, 0, 1) ||
      !(R.transpose() * R).isIdentity(tolerance) || R.determinant() < 0) {
    throw Error(
        "a pose must be finite, with a rotation at the top left and [0, 0, 0, 1] as its last row; "
        "armlab.make_pose(position, rpy) builds one");
  }
  return pose;
}

py::array array_of(const Eigen::Ref<const Vector>& vector) {
  // Every step makes several arrays, and pybind11's constructors take three times as long.
  const auto& numpy = py::detail::npy_api::get();
  const Py_intptr_t size = vector.size();
  auto array = py::reinterpret_steal<py::array>(
      numpy.PyArray_NewFromDescr_(numpy.PyArray_Type_, py::dtype::of<double>().release().ptr(), 1,
                                  &size, nullptr, nullptr, 0, nullptr));
  if (!array) throw py::error_already_set();
  std::copy_n(vector.data(), size, static_cast<double*>(array.mutable_data()));
  return array;
}

py::array table_of(const Eigen::Ref<const Matrix>& matrix) {
  py::array_t<double> array({matrix.rows(), matrix.cols()});
  Eigen::Map<Matrix>(array.mutable_data(), matrix.cols(), matrix.rows()) = matrix.transpose();
  return array;
}

}  // namespace armlab::python
