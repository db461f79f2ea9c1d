//! Unpacks gzip, bzip2, xz and zstd as they stream by, going by their magic numbers.
//! Archives joined end to end are read whole, and checksums are verified.

use std::io::{self, BufRead, BufReader, Cursor, Read};

use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

pub(super) type Stream = Box<dyn Read + Send>;

/// The first few bytes, and the stream with those put back.
pub(super) fn peek(mut stream: Stream) -> io::Result<(Vec<u8>, Stream)> {
    let mut start = Vec::new();
    stream.by_ref().take(8).read_to_end(&mut start)?;
    Ok((start.clone(), Box::new(Cursor::new(start).chain(stream))))
}

pub(super) fn unpack(stream: Stream) -> io::Result<Stream> {
    let (start, stream) = peek(stream)?;
    let buffered = |stream| BufReader::with_capacity(1 << 16, stream);
    let (method, decoder): (_, Stream) = match *start {
        [0x1f, 0x8b, ..] => {
            ("gzip", Box::new(flate2::bufread::MultiGzDecoder::new(buffered(stream))))
        }
        [b'B', b'Z', b'h', b'1'..=b'9', 0x31 | 0x17, 0x41 | 0x72, ..] => {
            ("bzip2", Box::new(bzip2::bufread::MultiBzDecoder::new(buffered(stream))))
        }
        [0xfd, b'7', b'z', b'X', b'Z', ..] => {
            ("xz", Box::new(lzma_rust2::XzReader::new(buffered(stream), true)))
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            ("zstd", Box::new(Zstd { source: buffered(stream), frame: None }))
        }
        _ => return Ok(stream),
    };
    Ok(Box::new(Archive { method, decoder }))
}

/// Names the method in a decoder's errors.
struct Archive {
    method: &'static str,
    decoder: Stream,
}

impl Read for Archive {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).map_err(|error| match error.raw_os_error() {
            Some(_) => error,
            None => io::Error::other(format!(
                "the {} archive is cut off or damaged ({error})",
                self.method
            )),
        })
    }
}

/// `ruzstd` decodes one frame, and leaves the rest of the format to its caller.
struct Zstd {
    source: BufReader<Stream>,
    frame: Option<FrameDecoder>,
}

impl Zstd {
    fn next_frame(&mut self) -> io::Result<Option<FrameDecoder>> {
        while !self.source.fill_buf()?.is_empty() {
            let mut frame = FrameDecoder::new();
            // What `zstd --long` can ask for.
            frame.set_max_window_size(1 << 31);
            match frame.init(&mut self.source) {
                Ok(()) => return Ok(Some(frame)),
                Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                    length,
                    ..
                })) => {
                    let mut skipped = self.source.by_ref().take(length.into());
                    if io::copy(&mut skipped, &mut io::sink())? < length.into() {
                        return Err(io::ErrorKind::UnexpectedEof.into());
                    }
                }
                Err(error) => return Err(io::Error::other(error)),
            }
        }
        Ok(None)
    }
}

impl Read for Zstd {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match &mut self.frame {
                Some(frame) if frame.can_collect() > 0 => return frame.read(buffer),
                Some(frame) if !frame.is_finished() => {
                    let one = BlockDecodingStrategy::UptoBlocks(1);
                    // Its own messages are dumps of its inner types.
                    frame
                        .decode_blocks(&mut self.source, one)
                        .map_err(|_| io::Error::other("a block cannot be decoded"))?;
                }
                Some(frame) => {
                    let stated = frame.get_checksum_from_data();
                    if stated.is_some() && stated != frame.get_calculated_checksum() {
                        return Err(io::Error::other("wrong checksum"));
                    }
                    self.frame = None;
                }
                None => {
                    self.frame = self.next_frame()?;
                    if self.frame.is_none() {
                        return Ok(0);
                    }
                }
            }
        }
    }
}
