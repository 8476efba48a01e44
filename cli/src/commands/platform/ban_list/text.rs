//! Decodes a file as a stream of UTF-8 in which every line ends with `\n`.

use std::io::{self, Read};

use encoding_rs_io::{DecodeReaderBytes, DecodeReaderBytesBuilder};

const LONGEST_TEXT_BYTES: usize = 64 << 20;

/// Bytes that are not UTF-8 pass through. An id is ASCII, so a Windows code page loses nothing that matters here.
pub struct Text<R> {
    decoded: DecodeReaderBytes<R, Vec<u8>>,
    bytes_read: usize,
    is_after_return: bool,
}

impl<R: Read> Text<R> {
    pub fn new(file: R) -> Self {
        Self {
            decoded: DecodeReaderBytesBuilder::new().strip_bom(true).build(file),
            bytes_read: 0,
            is_after_return: false,
        }
    }

    /// Turns `\r\n` and `\r` into `\n` and drops NULs, in place. Gives the new length.
    fn normalize(&mut self, bytes: &mut [u8]) -> usize {
        let mut length = 0;
        for index in 0..bytes.len() {
            let byte = bytes[index];
            if byte == 0 {
                continue;
            }
            if !(self.is_after_return && byte == b'\n') {
                bytes[length] = if byte == b'\r' { b'\n' } else { byte };
                length += 1;
            }
            self.is_after_return = byte == b'\r';
        }
        length
    }
}

impl<R: Read> Read for Text<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let read = self.decoded.read(buffer)?;
            self.bytes_read += read;
            if self.bytes_read > LONGEST_TEXT_BYTES {
                return Err(io::Error::other("it is over 64 MiB"));
            }
            let length = self.normalize(&mut buffer[..read]);
            // A length of 0 would mean the end of the file.
            if length > 0 || read == 0 {
                return Ok(length);
            }
        }
    }
}
