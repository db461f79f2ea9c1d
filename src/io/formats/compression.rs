//! Unpacks gzip, bzip2, xz and zstd as they stream by, going by their magic numbers.
//! Concatenated archives are read whole, and checksums are verified.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

pub(super) type Stream = Box<dyn Read + Send>;

/// Enough for every magic number and byte-order mark.
const PEEK_BYTES: u64 = 8;
const BUFFER_BYTES: usize = 1 << 16;
/// The largest window that `zstd --long` can ask for.
const MAX_ZSTD_WINDOW: u64 = 1 << 31;

/// The first few bytes, and the stream with those put back.
pub(super) fn peek(mut stream: Stream) -> io::Result<(Vec<u8>, Stream)> {
    let mut start = Vec::new();
    stream.by_ref().take(PEEK_BYTES).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(stream))))
}

/// The unpacked content of an archive. Any other stream is returned as it is.
pub(super) fn unpack(stream: Stream) -> io::Result<Stream> {
    let (start, stream) = peek(stream)?;
    let buffered = |stream| BufReader::with_capacity(BUFFER_BYTES, stream);
    let (method, decoder): (_, Stream) = match *start {
        [0x1f, 0x8b, ..] => {
            ("gzip", Box::new(flate2::bufread::MultiGzDecoder::new(buffered(stream))))
        }
        // After the block size comes the mark of a block, or that of the end of an empty archive.
        [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, 0x41 | 0x72, ..] => {
            ("bzip2", Box::new(bzip2::bufread::MultiBzDecoder::new(buffered(stream))))
        }
        [0xfd, b'7', b'z', b'X', b'Z', ..] => {
            let allow_multiple_streams = true;
            ("xz", Box::new(lzma_rust2::XzReader::new(buffered(stream), allow_multiple_streams)))
        }
        // The first frame may be a skippable one, which has a magic number of its own.
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            ("zstd", Box::new(Zstd { source: buffered(stream), frame: None }))
        }
        _ => return Ok(stream),
    };
    Ok(Box::new(Archive { method, decoder }))
}

/// A decoder whose errors name the method of compression.
struct Archive {
    method: &'static str,
    decoder: Stream,
}

impl Read for Archive {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).map_err(|error| {
            // An error of the operating system is not the archive's fault.
            if error.raw_os_error().is_some() {
                return error;
            }
            let method = self.method;
            io::Error::other(format!("the {method} archive is cut off or damaged ({error})"))
        })
    }
}

/// `ruzstd` decodes one frame, and leaves the rest of the format to its caller.
struct Zstd {
    source: BufReader<Stream>,
    frame: Option<FrameDecoder>,
}

impl Zstd {
    /// Starts on the next frame that has content, if there is one.
    fn next_frame(&mut self) -> io::Result<Option<FrameDecoder>> {
        while !self.source.fill_buf()?.is_empty() {
            let mut frame = FrameDecoder::new();
            frame.set_max_window_size(MAX_ZSTD_WINDOW);
            match frame.init(&mut self.source) {
                Ok(()) => return Ok(Some(frame)),
                Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                    length,
                    ..
                })) => self.skip(u64::from(length))?,
                Err(error) => return Err(io::Error::other(error)),
            }
        }
        Ok(None)
    }

    fn skip(&mut self, length: u64) -> io::Result<()> {
        let skipped = io::copy(&mut self.source.by_ref().take(length), &mut io::sink())?;
        if skipped < length {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        Ok(())
    }
}

impl Read for Zstd {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if self.frame.is_none() {
                self.frame = self.next_frame()?;
            }
            let Some(frame) = &mut self.frame else { return Ok(0) };
            if frame.can_collect() > 0 {
                return frame.read(buffer);
            }
            if frame.is_finished() {
                verify_checksum(frame)?;
                self.frame = None;
            } else {
                // The decoder's own messages are dumps of its inner types, so they are replaced.
                frame
                    .decode_blocks(&mut self.source, BlockDecodingStrategy::UptoBlocks(1))
                    .map_err(|_| io::Error::other("a block cannot be decoded"))?;
            }
        }
    }
}

/// A frame need not state a checksum.
fn verify_checksum(frame: &FrameDecoder) -> io::Result<()> {
    let stated = frame.get_checksum_from_data();
    if stated.is_some() && stated != frame.get_calculated_checksum() {
        return Err(io::Error::other("wrong checksum"));
    }
    Ok(())
}
