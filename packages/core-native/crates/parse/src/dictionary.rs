use foldhash::HashMap;

/// Numbers distinct texts in the order they come.
#[derive(Default)]
pub struct Dictionary {
    pub levels: Vec<String>,
    /// Texts of up to 16 bytes, which compare without following a pointer.
    short: HashMap<Key, i32>,
    long: HashMap<String, i32>,
    latest_short: Option<(Key, i32)>,
    latest_long: usize,
}

/// A text's two ends, which overlap or meet, and its length.
type Key = (u64, u64, u8);

#[inline(always)]
fn key(bytes: &[u8]) -> Key {
    let length = bytes.len() as u8;
    if let (Some(head), Some(tail)) = (bytes.first_chunk(), bytes.last_chunk()) {
        (u64::from_le_bytes(*head), u64::from_le_bytes(*tail), length)
    } else if let (Some(head), Some(tail)) = (bytes.first_chunk(), bytes.last_chunk()) {
        (u32::from_le_bytes(*head).into(), u32::from_le_bytes(*tail).into(), length)
    } else {
        (bytes.iter().fold(0, |word, &byte| word << 8 | u64::from(byte)), 0, length)
    }
}

impl Dictionary {
    #[inline(always)]
    pub fn code(&mut self, text: &str) -> i32 {
        if text.len() > 16 {
            return self.long_code(text);
        }
        let key = key(text.as_bytes());
        let code = match self.latest_short {
            Some((latest, code)) if latest == key => return code,
            _ => self.short.get(&key).copied().unwrap_or_else(|| self.add_short(key, text)),
        };
        self.latest_short = Some((key, code));
        code
    }

    #[cold]
    fn add_short(&mut self, key: Key, text: &str) -> i32 {
        let code = self.levels.len() as i32;
        self.levels.push(text.to_owned());
        self.short.insert(key, code);
        code
    }

    fn long_code(&mut self, text: &str) -> i32 {
        // Sorted files repeat the previous level, or go on to the one after it.
        self.latest_long = [self.latest_long, self.latest_long + 1]
            .into_iter()
            .find(|&code| self.levels.get(code).is_some_and(|level| level == text))
            .or_else(|| self.long.get(text).map(|&code| code as usize))
            .unwrap_or_else(|| {
                self.long.insert(text.to_owned(), self.levels.len() as i32);
                self.levels.push(text.to_owned());
                self.levels.len() - 1
            });
        self.latest_long as i32
    }
}
