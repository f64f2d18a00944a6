#pragma once

#include "app/studies/study.hpp"
#include "sph/engine.hpp"

namespace thalweg {

class SphStudy final : public Study {
 public:
  SphStudy(const Communicator& world, Case read);

  void describe() const override;
  Identity identity() const override;
  ResourceNeeds needs() const override;
  FileLayout layout() const override;
  ResultGrid grid() const override { return bins_->with_soft_bodies(); }
  std::unique_ptr<Engine> make_engine(const Communicator& world,
                                      const std::filesystem::path& /*folder*/) const override {
    return make_fluid_engine(world);
  }

  std::unique_ptr<sph::FluidEngine> make_fluid_engine(const Communicator& world) const {
    return sph::make_engine(world, *scene_, *bins_);
  }
  const sph::Scene& scene() const { return *scene_; }

 private:
  ResourceNeeds needs_of(double particles) const;
  void describe_objects() const;
  void describe_soft_bodies() const;

  int ranks_;
  std::unique_ptr<sph::Scene> scene_;
  std::unique_ptr<sph::Bins> bins_;
};

}  // namespace thalweg
