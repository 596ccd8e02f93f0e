//! What every emulator in the rig takes and reports.
