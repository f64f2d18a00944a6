#pragma once

namespace thalweg {

/// From now on SIGTERM, SIGUSR1 and the first SIGINT only ask the run to stop.
void heed_signals();

bool was_asked_to_stop();

}  // namespace thalweg
