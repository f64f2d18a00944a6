#pragma once

#if defined(__CUDACC__) || defined(__HIPCC__)
#define THALWEG_FUNCTION __host__ __device__
#else
/// Marks what a plug-in's kernels call, so that it is compiled for a GPU too.
#define THALWEG_FUNCTION
#endif

namespace thalweg::plugin {

/// In SI units, with z up. In two dimensions y is zero.
struct Vector {
  double x = 0, y = 0, z = 0;

  friend THALWEG_FUNCTION Vector operator+(const Vector& a, const Vector& b) {
    return {a.x + b.x, a.y + b.y, a.z + b.z};
  }
  friend THALWEG_FUNCTION Vector operator*(double scale, const Vector& a) {
    return {scale * a.x, scale * a.y, scale * a.z};
  }
  friend THALWEG_FUNCTION Vector operator-(const Vector& a, const Vector& b) {
    return a + -1.0 * b;
  }
  friend THALWEG_FUNCTION double dot(const Vector& a, const Vector& b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
  }
};

}  // namespace thalweg::plugin
