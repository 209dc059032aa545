//! Words between white space, with checked reads.

use std::fmt::Display;

use super::{Domain, Source, parse_number, parse_whole};
use crate::error::{Error, Result};
use crate::formats::limits;
use crate::labels::quoted;

/// The words of a file or of one line. Each read takes a noun for its errors, such as "cost".
#[derive(Debug, Clone)]
pub(crate) struct Tokens<'a> {
    source: &'a Source,
    text: &'a str,
    at: usize,
    line: usize,
    is_whole_file: bool,
}

impl<'a> Tokens<'a> {
    pub(super) fn of_file(source: &'a Source) -> Self {
        Tokens { source, text: source.text().trim_ascii_end(), at: 0, line: 1, is_whole_file: true }
    }

    pub(super) fn of_line(source: &'a Source, text: &'a str, line: usize) -> Self {
        Tokens { source, text, at: 0, line, is_whole_file: false }
    }

    /// The line of the word last read.
    pub(crate) fn line(&self) -> usize {
        self.line
    }

    /// The text not yet read, without white space around it.
    #[inline]
    pub(crate) fn rest(&self) -> &'a str {
        self.text[self.at..].trim_ascii()
    }

    #[inline]
    pub(crate) fn is_done(&self) -> bool {
        self.text.as_bytes()[self.at..].iter().all(u8::is_ascii_whitespace)
    }

    /// A fault at the word last read.
    pub(crate) fn error(&self, cause: impl Display) -> Error {
        self.source.error_at(self.line, cause)
    }

    pub(crate) fn word(&mut self, what: &str) -> Result<&'a str> {
        self.next().ok_or_else(|| match self.is_whole_file {
            true => self.error(format!("the file ends before the next {what}; is it cut short?")),
            false => self.error(format!("{} lacks the {what}", quoted(self.text.trim_ascii()))),
        })
    }

    /// The next word, or the text between the next pair of double quotes.
    pub(crate) fn phrase(&mut self, what: &str) -> Result<&'a str> {
        self.skip_spaces();
        let Some(rest) = self.text[self.at..].strip_prefix('"') else { return self.word(what) };
        let unclosed = || self.error(format!("the quote before {} is never closed", quoted(rest)));
        let (inside, _) = rest.split_once('"').ok_or_else(unclosed)?;
        self.at += inside.len() + 2;
        self.line += inside.matches('\n').count();
        Ok(inside)
    }

    /// A whole number. It is only the file's word: never allocate by it.
    #[inline]
    pub(crate) fn whole(&mut self, what: &str) -> Result<usize> {
        match self.digits() {
            Some(value) => Ok(value),
            None => self.unusual_whole(what),
        }
    }

    /// A number of items that the file need not name one by one. It is safe to allocate by.
    pub(crate) fn item_count(&mut self, what: &str) -> Result<usize> {
        let (count, bytes) = (self.whole(what)?, self.source.text().len());
        let limit = limits::announced_items(bytes);
        if count > limit {
            let cause =
                format!("the {what} is {count}, over the limit of {limit} for a file of {bytes} bytes");
            return Err(self.error(format!("{cause}; is the file cut short?")));
        }
        Ok(count)
    }

    /// One of `count` items that the file numbers from `first`, as an index from 0.
    #[inline]
    pub(crate) fn index(&mut self, what: &str, first: usize, count: usize) -> Result<u32> {
        let number = self.whole(what)?;
        if number.wrapping_sub(first) < count {
            return Ok((number - first) as u32);
        }
        Err(self
            .error(format!("there is no {what} {number}: the file announces {count}, numbered from {first}")))
    }

    #[inline]
    pub(crate) fn number(&mut self, what: &str, domain: Domain) -> Result<f64> {
        if domain != Domain::Probability
            && let Some(value) = self.digits()
        {
            return Ok(value as f64);
        }
        let word = self.word(what)?;
        domain.parse(what, word).map_err(|cause| self.error(cause))
    }

    /// Refuses anything that is left. `what` names the thing last read.
    #[inline]
    pub(crate) fn end(&mut self, what: &str) -> Result<()> {
        let Some(word) = self.next() else { return Ok(()) };
        Err(self
            .error(format!("unexpected {} after the {what}; check the counts and --format", quoted(word))))
    }

    #[inline]
    fn skip_spaces(&mut self) {
        while let Some(&byte) = self.text.as_bytes().get(self.at).filter(|byte| byte.is_ascii_whitespace()) {
            self.line += usize::from(byte == b'\n');
            self.at += 1;
        }
    }

    /// Reads the next word if it is a short run of digits, as nearly all are.
    #[inline]
    fn digits(&mut self) -> Option<usize> {
        self.skip_spaces();
        let bytes = self.text.as_bytes();
        let (mut end, mut value) = (self.at, 0usize);
        while let Some(digit) = bytes.get(end).map(|byte| byte.wrapping_sub(b'0')).filter(|&digit| digit < 10)
        {
            value = value.wrapping_mul(10).wrapping_add(digit.into());
            end += 1;
        }
        let is_word =
            (1..=9).contains(&(end - self.at)) && bytes.get(end).is_none_or(u8::is_ascii_whitespace);
        is_word.then(|| {
            self.at = end;
            value
        })
    }

    /// Numeric tools write whole numbers as `3.0` or `3e+00`.
    #[cold]
    fn unusual_whole(&mut self, what: &str) -> Result<usize> {
        let word = self.word(what)?;
        let exact = || parse_number(word).filter(|value| value.fract() == 0.0 && (0.0..1e15).contains(value));
        parse_whole(word).or_else(|| exact().map(|value| value as usize)).ok_or_else(|| {
            self.error(format!("the {what} {} must be a whole number, 0 or more", quoted(word)))
        })
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = &'a str;

    #[inline]
    fn next(&mut self) -> Option<&'a str> {
        self.skip_spaces();
        let rest = &self.text[self.at..];
        let length = rest.bytes().position(|byte| byte.is_ascii_whitespace()).unwrap_or(rest.len());
        self.at += length;
        (length > 0).then(|| &rest[..length])
    }
}
