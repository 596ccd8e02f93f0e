//! The ninth bit of a character, as mark or space parity.

use anyhow::Result;
#[cfg(target_os = "linux")]
use {
    anyhow::ensure,
    nix::errno::Errno,
    nix::sys::termios::{ControlFlags, InputFlags, SetArg, tcgetattr, tcsetattr},
};

use super::serial::NativePort;

/// Gives all characters from now on this ninth bit. That of received ones is ignored.
#[cfg(target_os = "linux")]
pub(super) fn set(port: &NativePort, mark: bool) -> Result<()> {
    use std::os::unix::io::AsRawFd;

    const STICK: ControlFlags = ControlFlags::CMSPAR.union(ControlFlags::PARODD);
    let mut settings = tcgetattr(port.as_raw_fd())?;
    settings.control_flags |= ControlFlags::PARENB | ControlFlags::CMSPAR;
    settings.control_flags.set(ControlFlags::PARODD, mark);
    settings.input_flags -= InputFlags::INPCK | InputFlags::IGNPAR | InputFlags::PARMRK;
    // The C library refuses for a pseudo-terminal, which has no parity bit but keeps the rest.
    match tcsetattr(port.as_raw_fd(), SetArg::TCSANOW, &settings) {
        Ok(()) | Err(Errno::EINVAL) => {}
        Err(error) => return Err(error.into()),
    }
    let kept = tcgetattr(port.as_raw_fd())?.control_flags;
    ensure!(
        kept & STICK == settings.control_flags & STICK,
        "its adapter has no mark and space parity"
    );
    Ok(())
}

#[cfg(not(target_os = "linux"))]
pub(super) fn set(_: &NativePort, _mark: bool) -> Result<()> {
    anyhow::bail!("ledctl has mark and space parity on Linux only")
}
