//! One channel of a WAV file: integer PCM of 8 to 32 bits, or floating point of 32 or 64.
//!
//! `hound`, which writes our sound, reads neither doubles nor files that were written to a pipe.

use std::fs::File;
use std::io::{self, BufReader, Read};

use super::{Refusal, Section};

const PCM: u16 = 1;
const FLOAT: u16 = 3;
const EXTENSIBLE: u16 = 0xFFFE;

/// Samples with full scale at ±1.
pub struct Sound {
    pub samples: Vec<f64>,
    pub sample_rate: f64,
}

struct Format {
    float: bool,
    channels: usize,
    sample_rate: u32,
    /// The bytes of one sample.
    width: usize,
}

/// Reads at most `limit` samples from the `file` of `section`. `channel` picks one of several.
pub fn read(section: &Section, limit: usize) -> Result<Sound, Refusal> {
    let file = section.require("file")?;
    let path = file.file()?;
    let unreadable = |why: io::Error| {
        let why = match why.kind() {
            io::ErrorKind::UnexpectedEof => "it ends too early".into(),
            _ => why.to_string(),
        };
        file.refuse(format!("cannot read {}: {why}", path.display())).help(
            "name a WAV file of PCM or floating point; its path is relative to the problem file",
        )
    };
    let mut source = BufReader::new(File::open(&path).map_err(unreadable)?);
    let (format, bytes) = header(&mut source).map_err(unreadable)?;
    let channel = match section.get("channel") {
        Some(channel) => channel.whole(1..=format.channels)?,
        None if format.channels == 1 => 1,
        None => {
            let message = format!("{} has {} channels", path.display(), format.channels);
            return Err(file.refuse(message).help("pick one, as by `channel = 1`"));
        }
    };
    let samples = samples(source, &format, bytes, channel - 1, limit).map_err(unreadable)?;
    Ok(Sound { samples, sample_rate: format.sample_rate.into() })
}

/// Reads up to the samples, and returns their format and their length in bytes, if that is stated.
fn header(source: &mut impl Read) -> io::Result<(Format, Option<usize>)> {
    let mut start = [0; 12];
    source.read_exact(&mut start)?;
    if &start[..4] != b"RIFF" || &start[8..] != b"WAVE" {
        return Err(io::Error::other("it is no WAV file"));
    }
    let mut format = None;
    for _ in 0..1000 {
        let mut head = [0; 8];
        source.read_exact(&mut head)?;
        let size = u32::from_le_bytes([head[4], head[5], head[6], head[7]]);
        if &head[..4] == b"data" {
            // A writer that cannot seek leaves 0 or a huge number for the length.
            let stated = (1..0x7FFF_0000).contains(&size).then_some(size as usize);
            return Ok((format.ok_or_else(|| io::Error::other("it states no format"))?, stated));
        }
        let mut chunk = source.by_ref().take(u64::from(size) + u64::from(size % 2));
        if &head[..4] == b"fmt " {
            let mut fields = Vec::new();
            chunk.by_ref().take(40).read_to_end(&mut fields)?;
            format = Some(Format::parse(fields)?);
        }
        io::copy(&mut chunk, &mut io::sink())?;
    }
    Err(io::Error::other("it holds no samples"))
}

impl Format {
    fn parse(mut fields: Vec<u8>) -> io::Result<Self> {
        fields.resize(40, 0);
        let word = |at: usize| u16::from_le_bytes([fields[at], fields[at + 1]]);
        let encoding = if word(0) == EXTENSIBLE { word(24) } else { word(0) };
        let (channels, frame) = (usize::from(word(2)), usize::from(word(12)));
        let sample_rate = u32::from(word(4)) | u32::from(word(6)) << 16;
        if channels == 0 || frame % channels != 0 || sample_rate == 0 {
            return Err(io::Error::other("its header is damaged"));
        }
        match (encoding, frame / channels) {
            (PCM, width @ 1..=4) | (FLOAT, width @ (4 | 8)) => {
                Ok(Self { float: encoding == FLOAT, channels, sample_rate, width })
            }
            _ => Err(io::Error::other(format!("its encoding, {encoding:#x}, is not supported"))),
        }
    }

    fn decode(&self, sample: &[u8]) -> f64 {
        // At the top of eight bytes, every width has the same full scale.
        let mut bytes = [0; 8];
        bytes[8 - self.width..].copy_from_slice(sample);
        match (self.float, self.width) {
            (true, 8) => f64::from_le_bytes(bytes),
            (true, _) => f32::from_bits((u64::from_le_bytes(bytes) >> 32) as u32).into(),
            (false, 1) => f64::from(sample[0]) / 128.0 - 1.0,
            (false, _) => i64::from_le_bytes(bytes) as f64 / -(i64::MIN as f64),
        }
    }
}

fn samples(
    mut source: impl Read,
    format: &Format,
    bytes: Option<usize>,
    channel: usize,
    limit: usize,
) -> io::Result<Vec<f64>> {
    let mut frame = vec![0; format.channels * format.width];
    let count = bytes.map(|bytes| bytes / frame.len());
    let mut samples = Vec::new();
    while Some(samples.len()) != count {
        if count.unwrap_or(samples.len()) > limit {
            return Err(io::Error::other(format!("it has more than {limit} samples; cut it")));
        }
        match source.read_exact(&mut frame) {
            Err(end) if count.is_none() && end.kind() == io::ErrorKind::UnexpectedEof => break,
            outcome => outcome?,
        }
        samples.push(format.decode(&frame[channel * format.width..][..format.width]));
    }
    Ok(samples)
}

#[cfg(test)]
mod tests {
    use hound::{SampleFormat, WavSpec, WavWriter};

    use super::*;

    fn second_channel(mut file: &[u8]) -> io::Result<Vec<f64>> {
        let (format, bytes) = header(&mut file)?;
        samples(file, &format, bytes, 1, 100)
    }

    fn written(bits_per_sample: u16, sample_format: SampleFormat) -> Vec<u8> {
        let spec = WavSpec { channels: 2, sample_rate: 96_000, bits_per_sample, sample_format };
        let mut file = io::Cursor::new(Vec::new());
        let mut writer = WavWriter::new(&mut file, spec).unwrap();
        for value in [0.0, -1.0, 0.5, 0.25] {
            match sample_format {
                SampleFormat::Float => writer.write_sample(value as f32),
                _ => writer.write_sample((value * f64::from(bits_per_sample - 1).exp2()) as i32),
            }
            .unwrap();
        }
        writer.finalize().unwrap();
        file.into_inner()
    }

    #[test]
    fn every_depth_has_the_same_full_scale() {
        for bits in [8, 16, 24, 32] {
            assert_eq!(second_channel(&written(bits, SampleFormat::Int)).unwrap(), [-1.0, 0.25]);
        }
        assert_eq!(second_channel(&written(32, SampleFormat::Float)).unwrap(), [-1.0, 0.25]);
        // Doubles, after a chunk of odd length, with no length stated.
        let mut piped = b"RIFF\0\0\0\0WAVELIST\x01\0\0\0x\0fmt \x10\0\0\0".to_vec();
        piped.extend(b"\x03\0\x02\0\x40\x1f\0\0\0\0\0\0\x10\0\x40\0data\xff\xff\xff\xff");
        piped.extend([0.0, -1.0, 0.5, 0.1].into_iter().flat_map(f64::to_le_bytes));
        assert_eq!(second_channel(&piped).unwrap(), [-1.0, 0.1]);
    }

    #[test]
    fn a_file_cut_anywhere_is_refused() {
        let file = written(24, SampleFormat::Int);
        assert!((0..file.len()).all(|length| second_channel(&file[..length]).is_err()));
    }
}
