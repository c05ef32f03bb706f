#pragma once

// Eigen's vectors, matrices and poses as NumPy arrays. They are always copied, so no array can
// dangle or change behind its owner's back.

#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#include "armlab/geometry.h"

namespace py = pybind11;

namespace armlab::python {

using Numbers = py::array_t<double, py::array::c_style | py::array::forcecast>;

/// Throws Error unless `source` is a list of `rows` numbers, or with `columns` a table. A size of
/// -1 takes any.
Numbers numbers_of(py::handle source, py::ssize_t rows, py::ssize_t columns = 0);

/// Throws Error unless `source` is the 4×4 matrix of a rigid motion.
Pose pose_of(py::handle source);

template <typename Scalar>
py::array_t<Scalar> array_of(const Scalar* values, std::vector<py::ssize_t> shape) {
  py::array_t<Scalar> array(std::move(shape));
  std::copy_n(values, array.size(), array.mutable_data());
  return array;
}

py::array array_of(const Eigen::Ref<const Vector>& vector);
py::array table_of(const Eigen::Ref<const Matrix>& matrix);

}  // namespace armlab::python

namespace pybind11::detail {

inline constexpr auto array_name = io_name("numpy.typing.ArrayLike", "armlab.records.Array");

template <int Rows, int Columns>
struct type_caster<Eigen::Matrix<double, Rows, Columns>> {
  using Type = Eigen::Matrix<double, Rows, Columns>;
  PYBIND11_TYPE_CASTER(Type, array_name);

  bool load(handle source, bool /*convert*/) {
    const auto numbers = armlab::python::numbers_of(source, Rows, Columns == 1 ? 0 : Columns);
    if constexpr (Columns == 1) {
      value = Eigen::Map<const Type>(numbers.data(), numbers.size());
    } else {
      value = Eigen::Map<const armlab::Matrix>(numbers.data(), numbers.shape(1), numbers.shape(0))
                  .transpose();
    }
    return true;
  }

  static handle cast(const Type& matrix, return_value_policy /*policy*/, handle /*parent*/) {
    if constexpr (Columns == 1) {
      return armlab::python::array_of(matrix).release();
    } else {
      return armlab::python::table_of(matrix).release();
    }
  }
};

template <>
struct type_caster<armlab::Pose> {
  PYBIND11_TYPE_CASTER(armlab::Pose, array_name);

  bool load(handle source, bool /*convert*/) {
    value = armlab::python::pose_of(source);
    return true;
  }

  static handle cast(const armlab::Pose& pose, return_value_policy /*policy*/, handle /*parent*/) {
    return armlab::python::table_of(pose.matrix()).release();
  }
};

}  // namespace pybind11::detail
