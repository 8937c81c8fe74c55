//! generics.txt: the names, such as `genFType`, that stand for several types.

use std::collections::{BTreeMap, HashMap};

use crate::Result;
use crate::context::Context;
use crate::source::{self, split_off};
use crate::types::BasicType;

struct Generic {
    /// The generics of one axis vary together within a signature.
    axis: String,
    types: Vec<BasicType>,
}

pub(crate) struct Generics(HashMap<String, Generic>);

impl Generics {
    pub(crate) fn load(context: &Context) -> Result<Generics> {
        let mut generics: HashMap<String, Generic> = HashMap::new();
        let mut axis = String::new();
        source::each_line("generics.txt", |line| {
            if let Some(heading) = source::heading(line) {
                axis = heading.to_owned();
                return Ok(());
            }
            let (names, types) = split_off(line, "=");
            let names = source::words(names)?;
            let types = source::words(types.ok_or("expected `names = types`")?)?;
            if names.is_empty() || types.len() % names.len() != 0 {
                return Err("each name must get as many types as the others".to_owned());
            }
            // With several names, the types are dealt out to them in turn.
            for (index, name) in names.iter().enumerate() {
                let own = types.iter().skip(index).step_by(names.len());
                let types = own.map(|it| context.type_names.get(it)).collect::<Result<Vec<_>>>()?;
                if generics.values().any(|it| it.axis == axis && it.types.len() != types.len()) {
                    return Err(format!(
                        "`{name}` must have as many types as the rest of [{axis}]"
                    ));
                }
                generics.insert(name.clone(), Generic { axis: axis.clone(), types });
            }
            Ok(())
        })?;
        Ok(Generics(generics))
    }

    /// Every way to fill in these type names, which may be generic or not.
    pub(crate) fn instances(
        &self,
        context: &Context,
        names: &[&str],
    ) -> Result<Vec<Vec<BasicType>>> {
        let axes: BTreeMap<&str, usize> = names
            .iter()
            .filter_map(|&name| self.0.get(name))
            .map(|generic| (generic.axis.as_str(), generic.types.len()))
            .collect();
        let instance = |number: usize| -> Result<Vec<BasicType>> {
            let fill = |&name: &&str| match self.0.get(name) {
                Some(Generic { axis, types }) => {
                    let stride: usize = axes.range(..axis.as_str()).map(|it| it.1).product();
                    Ok(types[number / stride % types.len()])
                }
                None => context.type_names.get(name),
            };
            names.iter().map(fill).collect()
        };
        (0..axes.values().product()).map(instance).collect()
    }
}
