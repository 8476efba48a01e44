//! The doors' figures as an SVG bar chart.

use crate::report::Group;

const LONGEST_BAR: f64 = 330.0;

/// In a group of the doors, each door's figure is followed by its limit's.
pub fn draw(groups: &[Group]) -> String {
    let mut body = String::new();
    let mut y = 4;
    for Group { title, figures } in groups
        .iter()
        .filter(|group| group.title.starts_with("Doors:"))
    {
        y += 26;
        body += &format!("<text x='12' y='{y}' font-weight='bold'>{title}</text>\n");
        let longest = figures
            .iter()
            .map(|(_, figure)| *figure)
            .fold(0.0, f64::max);
        for [(name, door), (_, limit)] in figures.as_chunks().0 {
            y += 20;
            let top = y - 12;
            let [door_width, limit_width] = [door, limit].map(|bar| LONGEST_BAR * bar / longest);
            let decimals = usize::from(*door < 100.0);
            body += &format!(
                "<text x='220' y='{y}' text-anchor='end'>{name}</text>\
                 <rect x='230' y='{top}' width='{door_width:.1}' height='9' fill='#2457c5'/>\
                 <rect x='230' y='{}' width='{limit_width:.1}' height='6' fill='#9aa4b5'/>\
                 <text x='{:.1}' y='{y}'>{door:.decimals$} \
                 <tspan fill='#667085'>(limit {limit:.decimals$})</tspan></text>\n",
                top + 9,
                236.0 + door_width.max(limit_width)
            );
        }
        y += 8;
    }
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='690' height='{}' font-family='sans-serif' font-size='13' fill='#1c2330'>\n\
         <rect width='100%' height='100%' fill='white'/>\n{body}</svg>\n",
        y + 10
    )
}
