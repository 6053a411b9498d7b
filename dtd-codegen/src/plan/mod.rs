//! From the DTD's model to a plan of Rust types: every shape, name and box, and no syntax.

mod attributes;
mod boxing;
mod constants;
mod content;
mod groups;
mod naming;
mod select;
mod shapes;
mod simplify;
mod types;

use dtd_core::Dtd;
use dtd_core::model::Element;
use foldhash::HashMap;

use crate::options::Resolved;
pub use shapes::Shapes;
pub(crate) use shapes::shapes;
pub(crate) use types::*;

pub(crate) fn plan<'a>(dtd: &'a Dtd, options: &'a Resolved<'a>) -> Plan<'a> {
    let mut planner = Planner::new(dtd, options, &select::elements(dtd, &options.roots));
    let groups = groups::Census::of(dtd);
    for id in 0..planner.plan.element_count {
        planner.plan_content(TypeId(id));
        planner.plan_attributes(TypeId(id), &groups);
    }
    planner.name_helpers();
    planner.settle_shared_keys();
    boxing::add_boxes(&mut planner.plan);
    constants::find_patterns(&mut planner.plan);
    planner.plan
}

/// The plan as it grows. Each pass adds its methods in its own file.
struct Planner<'a> {
    plan: Plan<'a>,
    /// By `ElementId`, for the selected elements.
    element_types: Vec<Option<TypeId>>,
    type_names: crate::names::Scope,
    /// Equal choices, sequences, enumerations and attribute groups share one type.
    interned: HashMap<String, TypeId>,
    /// How many helper types are being planned, one inside the other.
    depth: usize,
}

impl<'a> Planner<'a> {
    fn new(dtd: &'a Dtd, options: &'a Resolved<'a>, elements: &[&'a Element]) -> Self {
        let count = elements.len();
        let plan = Plan { dtd, options, types: Vec::new(), uses: Vec::new(), element_count: count };
        let mut planner = Self {
            plan,
            element_types: vec![None; dtd.named_elements().len()],
            type_names: Default::default(),
            interned: HashMap::default(),
            depth: 0,
        };
        let mut names = planner.name_elements();
        for &element in elements {
            let id = planner.add_type(Shape::Element(ElementStruct::new(element)));
            planner.plan.types[id.0].name = std::mem::take(&mut names[element.id.index()]);
            planner.element_types[element.id.index()] = Some(id);
        }
        planner.plan_any();
        planner
    }

    fn add_type(&mut self, shape: Shape<'a>) -> TypeId {
        self.plan.types.push(Type {
            name: String::new(),
            entity: None,
            shape,
            can_be_pattern: true,
        });
        TypeId(self.plan.types.len() - 1)
    }

    /// A use of the type with this `key`, which `make` plans if it is the first.
    fn intern(
        &mut self,
        key: String,
        named: Use<'a>,
        make: impl FnOnce(&mut Self) -> Shape<'a>,
    ) -> TypeRef {
        let index = self.plan.uses.len();
        self.plan.uses.push(Use { depth: self.depth, ..named });
        let id = self.interned.get(&key).copied().unwrap_or_else(|| {
            self.depth += 1;
            let shape = make(self);
            self.depth -= 1;
            let id = self.add_type(shape);
            self.interned.insert(key, id);
            id
        });
        self.plan.uses[index].target = id;
        TypeRef { id, by: Some(index) }
    }

    fn element_struct(&mut self, id: TypeId) -> &mut ElementStruct<'a> {
        match &mut self.plan.types[id.0].shape {
            Shape::Element(element) => element,
            _ => unreachable!("the first types are the elements"),
        }
    }
}
