//! Which headings stand below which.

use std::collections::{HashMap, HashSet};

use super::{
    heading::{Heading, Sort},
    label::Series,
    vocabulary::Rank,
};
use crate::structure::line::{Line, Tie};

const DEEPEST: usize = 6;

/// What the headings of one level have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Class {
    /// Whether it stands within an article, and so below whatever opens one.
    is_inner: bool,
    rank: Rank,
    sort: Sort,
}

pub(super) fn assign(headings: &mut [Heading], lines: &[Line<'_>]) {
    let opens_article = |line: &Line<'_>| line.tie == Tie::Article;
    let has_articles = lines
        .iter()
        .filter(|line| opens_article(line))
        .nth(1)
        .is_some();
    let class_of = |heading: &Heading| Class {
        is_inner: has_articles && !opens_article(&lines[heading.lines.start]),
        rank: heading.rank(),
        sort: heading.sort,
    };
    let last: HashMap<Class, usize> = headings.iter().map(class_of).zip(0..).collect();

    let mut nested = HashSet::new();
    let mut open: Vec<Class> = Vec::new();
    let mut done = 0;
    for (index, heading) in headings.iter_mut().enumerate() {
        let class = class_of(heading);
        if has_articles
            && class.is_inner
            && lines[done..heading.lines.start].iter().any(opens_article)
        {
            // The article has no heading of its own, but it has a line in the contents.
            open = vec![Class {
                is_inner: false,
                ..class
            }];
        }
        done = heading.lines.start + 1;
        if class.sort == Sort::Named && !class.is_inner {
            // A preface or an epilogue has no chapters in it. Between two chapters, it is part of the first.
            let goes_on = |top: &Class| last[top] > index;
            let is_within =
                !has_articles && !heading.is_stated && open.first().is_some_and(goes_on);
            if has_articles {
                open = vec![class];
            }
            heading.level = 1 + u8::from(is_within);
            continue;
        }
        if let Some(place) = open.iter().position(|&other| other == class) {
            open.truncate(place);
        }
        while let Some(&above) = open.last() {
            // Of two sorts of the same rank, one is above the other if it goes on after it.
            let encloses = || {
                let is_free = class.rank != Rank::Chapter
                    || !matches!(class.sort, Sort::Numbered(Series::Known(..)));
                is_free
                    && !heading.is_stated
                    && above.sort != Sort::Named
                    && last.get(&above) > Some(&index)
                    && !nested.contains(&(class, above))
            };
            let order = (above.is_inner, above.rank).cmp(&(class.is_inner, class.rank));
            if open.len() < DEEPEST
                && (order.is_lt()
                    || order.is_eq() && (nested.contains(&(above, class)) || encloses()))
            {
                nested.insert((above, class));
                break;
            }
            open.pop();
        }
        open.push(class);
        heading.level = open.len() as u8;
    }
}
