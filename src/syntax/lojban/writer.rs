//! Joins Lojban words, and writes only the terminators that are needed.

/// What a word begins, which decides the terminators before it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Begins {
    /// A numeral or a string of letters.
    String,
    /// Any other operand.
    Operand,
    /// `bi'e`, which no list of operands takes.
    Tight,
    Selbri,
    /// Something that no mekso takes, such as `li` or `gi`.
    Sumti,
    Other,
}

/// A terminator that is owed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Closer {
    Boi,
    Veho,
    Kuhe,
    Kehe,
    Luhu,
    /// The `te'u` of `jo'i`.
    Array,
    /// The `te'u` of `ma'o` and a name: an operand ends it too.
    Function,
    /// The `te'u` of `na'u`, and of `ni'e` or `mo'e` with plain words.
    Selbri,
    /// Any other `te'u`.
    Tehu,
}

impl Closer {
    fn word(self) -> &'static str {
        match self {
            Closer::Boi => "boi",
            Closer::Veho => "ve'o",
            Closer::Kuhe => "ku'e",
            Closer::Kehe => "ke'e",
            Closer::Luhu => "lu'u",
            Closer::Array | Closer::Function | Closer::Selbri | Closer::Tehu => "te'u",
        }
    }

    fn is_needed_before(self, next: Begins) -> bool {
        match (self, next) {
            (_, Begins::Selbri | Begins::Sumti) | (Closer::Selbri, _) => false,
            (Closer::Boi, _) => next == Begins::String,
            (Closer::Function, _) => !matches!(next, Begins::String | Begins::Operand),
            (Closer::Kuhe | Closer::Array, _) => next != Begins::Tight,
            _ => true,
        }
    }
}

#[derive(Default)]
pub struct Writer {
    text: String,
    /// Innermost first.
    owed: Vec<Closer>,
}

impl Writer {
    pub fn word(&mut self, begins: Begins, word: &str) {
        let mut owed = std::mem::take(&mut self.owed);
        if begins == Begins::Selbri
            && owed.iter().any(|closer| matches!(closer, Closer::Selbri | Closer::Tehu))
        {
            // Two selbri side by side would be read as one.
            self.push("cu");
        }
        // A terminator ends all that is open inside it, but the innermost of its kind takes it first.
        if let Some(outermost) = owed.iter().rposition(|closer| closer.is_needed_before(begins)) {
            let word = owed[outermost].word();
            let count = owed[..=outermost].iter().filter(|closer| closer.word() == word).count();
            (0..count).for_each(|_| self.push(word));
        }
        owed.clear();
        self.owed = owed;
        self.push(word);
    }

    pub fn close(&mut self, closer: Closer) {
        self.owed.push(closer);
    }

    /// Adds a word that goes on with what is open.
    pub fn push(&mut self, word: &str) {
        if !self.text.is_empty() {
            self.text.push(' ');
        }
        self.text.push_str(word);
    }

    pub fn finish(self) -> String {
        self.text
    }
}
