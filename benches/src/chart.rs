//! The doors' figures as an SVG bar chart.

use crate::report::Group;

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
        for (name, figure) in figures {
            y += 22;
            let width = (420.0 * figure / longest).max(1.0);
            let top = y - 12;
            let colour = if !matches!(name.as_str(), "Floor" | "Floor with one read" | "Python") {
                "#2457c5"
            } else {
                "#9aa4b5"
            };
            let decimals = usize::from(*figure < 100.0);
            body += &format!(
                "<text x='190' y='{y}' text-anchor='end'>{name}</text>\
                 <rect x='200' y='{top}' width='{width:.1}' height='15' fill='{colour}'/>\
                 <text x='{:.1}' y='{y}'>{figure:.decimals$}</text>\n",
                206.0 + width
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
