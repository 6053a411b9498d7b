//! Content models as fields, enums and structs.

use dtd_core::model::{Content, Element, ElementId, Occurrence, Particle, Term};

use super::simplify::{first, key, simplify};
use super::{
    Child, Choice, Planner, Role, Sequence, Shape, TypeId, TypeRef, Use, UseKind, ValueType,
};
use crate::names::{Scope, camel, snake};

/// A group of more elements than this is not named for them.
const MOST_NAMED_MEMBERS: usize = 3;

impl<'a> Planner<'a> {
    pub(super) fn plan_any(&mut self) {
        let declared = self
            .plan
            .elements()
            .map(|planned| planned.element)
            .filter(|element| element.is_declared());
        let members: Vec<Particle> = declared.map(|element| one(element.id)).collect();
        let owner = self.element_struct(TypeId(0)).element;
        let variants = self.variants(&members, false, owner);
        let first = variants.iter().map(|variant| variant.target.id).collect();
        let any_element = self.add_type(Shape::Choice(Choice {
            has_text: false,
            variants,
            model: String::new(),
        }));
        let element = Child {
            name: "Element".into(),
            key: "element".into(),
            first,
            ..plain(any_element, Occurrence::Once)
        };
        self.add_type(Shape::Choice(Choice {
            has_text: true,
            variants: vec![element],
            model: String::new(),
        }));
    }

    pub(super) fn plan_content(&mut self, id: TypeId) {
        let element = self.element_struct(id).element;
        let children = match &element.content {
            Content::Undeclared | Content::Empty => return,
            Content::Text => {
                let user_type = self.plan.options.user_type(element.id, None);
                self.element_struct(id).text =
                    Some(user_type.map_or(ValueType::Single("Text"), ValueType::User));
                return;
            }
            Content::Any => {
                vec![content_field(plain(self.plan.any_content(), Occurrence::ZeroOrMore))]
            }
            Content::Mixed(model) => self.whole_model(id, model, true),
            Content::Children(_) if !element.is_deterministic() => {
                let any_child = Term::Choice(element.children().into_iter().map(one).collect());
                self.whole_model(id, &Particle::new(any_child, Occurrence::ZeroOrMore), false)
            }
            Content::Children(model) => {
                let model = simplify(model);
                let mut children = match (&model.term, model.occurrence) {
                    (Term::Element(_), _) => self.fields(&[model], false, element),
                    (Term::Sequence(members), Occurrence::Once) => {
                        self.fields(members, model.is_unordered, element)
                    }
                    _ => self.whole_model(id, &model, false),
                };
                children.extend(self.included(id, &children));
                children
            }
        };
        self.element_struct(id).children = children;
    }

    /// The field for what can be included among the `others`, if anything can.
    fn included(&mut self, id: TypeId, others: &[Child]) -> Option<Child> {
        let (owner, wish) =
            (self.element_struct(id).element, format!("{}Included", self.plan[id].name));
        let term = match owner.inclusions[..] {
            [] => return None,
            [only] => Term::Element(only),
            _ => Term::Choice(owner.inclusions.iter().copied().map(one).collect()),
        };
        let child = self.child(
            &Particle::new(term, Occurrence::ZeroOrMore),
            false,
            UseKind::Group,
            owner,
            wish,
        );
        let (name, key) = (Child::free_name(others, "included"), "#included".to_owned());
        Some(Child { name, key, role: Role::Included, ..child })
    }

    fn whole_model(&mut self, id: TypeId, model: &Particle, has_text: bool) -> Vec<Child> {
        let (owner, wish) =
            (self.element_struct(id).element, format!("{}Content", self.plan[id].name));
        vec![content_field(self.child(model, has_text, UseKind::Content, owner, wish))]
    }

    /// A field or variant for `particle`, still without a name. `wish` names its type, if it is a group.
    fn child(
        &mut self,
        particle: &Particle,
        has_text: bool,
        kind: UseKind,
        owner: &'a Element,
        wish: String,
    ) -> Child {
        let target = match &particle.term {
            Term::Element(id) => TypeRef { id: self.type_of(*id), by: None },
            _ => {
                let key = format!("{}{}", if has_text { "#" } else { "" }, key(particle));
                let named = Use::new(kind, wish, owner, particle.entity.clone());
                self.intern(key, named, |planner| planner.group(particle, has_text, owner))
            }
        };
        let (is_nullable, first) = (particle.is_nullable(), self.first(particle));
        Child { target, is_nullable, first, ..plain(target.id, particle.occurrence) }
    }

    fn group(&mut self, particle: &Particle, has_text: bool, owner: &'a Element) -> Shape<'a> {
        let mut group = particle.clone();
        group.occurrence = Occurrence::Once;
        let model = self.plan.dtd.show(&group).to_string();
        match &particle.term {
            Term::Choice(members) => {
                let model = if has_text { model.replacen('(', "(#PCDATA | ", 1) } else { model };
                Shape::Choice(Choice {
                    has_text,
                    variants: self.variants(members, has_text, owner),
                    model,
                })
            }
            Term::Sequence(members) => {
                let (children, first) =
                    (self.fields(members, group.is_unordered, owner), self.first(&group));
                Shape::Sequence(Sequence {
                    children,
                    first,
                    is_nullable: group.is_nullable(),
                    model,
                })
            }
            Term::Element(_) => unreachable!("an element has its own type"),
        }
    }

    fn fields(
        &mut self,
        members: &[Particle],
        is_unordered: bool,
        owner: &'a Element,
    ) -> Vec<Child> {
        let wishes = members.iter().map(|member| snake(&self.label(member, false))).collect();
        let role = if is_unordered { Role::Member } else { Role::InTurn };
        let children = self.children(members, wishes, Scope::default(), owner);
        children.into_iter().map(|child| Child { role, ..child }).collect()
    }

    fn variants(&mut self, members: &[Particle], has_text: bool, owner: &'a Element) -> Vec<Child> {
        let wishes = members.iter().map(|member| match member.term {
            // The type's name has settled any clash, the same way in every choice.
            Term::Element(id) => self.plan[self.type_of(id)].name.clone(),
            _ => camel(&self.label(member, true)),
        });
        let (wishes, mut scope) = (wishes.collect(), Scope::default());
        if has_text {
            scope.reserve("Text");
        }
        self.children(members, wishes, scope, owner)
    }

    fn children(
        &mut self,
        members: &[Particle],
        wishes: Vec<String>,
        mut scope: Scope,
        owner: &'a Element,
    ) -> Vec<Child> {
        let names = elements_first(members, wishes, &mut scope);
        let keys = members.iter().zip(&names).map(|(member, name)| match member.term {
            Term::Element(id) => self.plan.dtd[id].name.clone(),
            _ => snake(name),
        });
        let keys = elements_first(members, keys.collect(), &mut Scope::default());
        let children = members.iter().zip(names).zip(keys).map(|((member, name), key)| {
            let stem = &self.plan[self.type_of(owner.id)].name;
            let wish =
                if is_element(member) { String::new() } else { format!("{stem}{}", camel(&name)) };
            Child { name, key, ..self.child(member, false, UseKind::Group, owner, wish) }
        });
        children.collect()
    }

    /// What a member is called, before it is put in a case.
    fn label(&self, member: &Particle, is_variant: bool) -> String {
        let label_of =
            |id: ElementId| self.plan.options.name(id, None).unwrap_or(&self.plan.dtd[id].name);
        let (members, joint, fallback) = match (&member.term, &member.entity) {
            (Term::Element(id), _) => return label_of(*id).to_owned(),
            (_, Some(entity)) => return entity.to_string(),
            (Term::Sequence(members), None) if is_variant => {
                let required = members.iter().find(|member| !member.is_nullable());
                return required
                    .unwrap_or(member)
                    .elements()
                    .take(1)
                    .map(label_of)
                    .chain([" group"])
                    .collect();
            }
            (Term::Sequence(members), None) => (members, " and ", "group"),
            (Term::Choice(members), None) => (members, " or ", "choice"),
        };
        if members.len() <= MOST_NAMED_MEMBERS && members.iter().all(is_element) {
            return member.elements().map(label_of).collect::<Vec<_>>().join(joint);
        }
        fallback.to_owned()
    }

    fn type_of(&self, element: ElementId) -> TypeId {
        self.element_types[element.index()].expect("a selected element's children are selected")
    }

    fn first(&self, particle: &Particle) -> Vec<TypeId> {
        first(particle).into_iter().map(|id| self.type_of(id)).collect()
    }
}

/// Claims the wishes of the `members`, those of the elements before those of the groups.
fn elements_first(members: &[Particle], mut wishes: Vec<String>, scope: &mut Scope) -> Vec<String> {
    for elements in [true, false] {
        let places: Vec<usize> =
            (0..members.len()).filter(|&at| is_element(&members[at]) == elements).collect();
        let names = scope.claim_all(places.iter().map(|&at| std::mem::take(&mut wishes[at])));
        for (at, name) in places.into_iter().zip(names) {
            wishes[at] = name;
        }
    }
    wishes
}

fn is_element(particle: &Particle) -> bool {
    matches!(particle.term, Term::Element(_))
}

fn one(element: ElementId) -> Particle {
    Particle::new(Term::Element(element), Occurrence::Once)
}

fn plain(id: TypeId, occurrence: Occurrence) -> Child {
    let (name, key, target) = (String::new(), String::new(), TypeRef { id, by: None });
    Child {
        name,
        key,
        target,
        occurrence,
        is_boxed: false,
        is_nullable: occurrence.is_optional(),
        first: Vec::new(),
        role: Role::InTurn,
    }
}

fn content_field(child: Child) -> Child {
    Child { name: "content".into(), key: "content".into(), ..child }
}
